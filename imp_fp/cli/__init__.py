"""The command `imp-fp`: the only part that prints."""
