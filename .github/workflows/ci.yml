name: CI
on: [push, pull_request]
permissions:
  contents: read
jobs:
  ci:
    runs-on: ubuntu-latest
    # The image is Debian, whose packages the script installs, with the newest Python.
    container: python:3
    steps:
      - uses: actions/checkout@v5
      - run: .ci/run
