#!/usr/bin/env bash
# Gradescope runs this once. The zip file holds the wheel of imp-fp beside this script.
set -euo pipefail
apt-get update
apt-get install -y python3 python3-venv
python3 -m venv /autograder/source/venv
/autograder/source/venv/bin/pip install /autograder/source/imp_fp-*.whl
# A fault in the sheet, or a file that it names and the zip lacks, shows now.
/autograder/source/venv/bin/imp-fp handout /autograder/source/sheet.toml >/dev/null
