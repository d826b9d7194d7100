"""The forms in which work is handed in, one file each. `whole.picture` puts them together."""
