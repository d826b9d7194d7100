"""One file for each format, with `fit` and `write`: see `Writer` in writing.py."""
