"""The lectures' rules and those of the further constructs, joined into one relation."""
