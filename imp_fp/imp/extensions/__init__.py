"""The constructs that courses add to IMP, one file each. They come in by the users' own door."""
