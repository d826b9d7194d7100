"""How a further construct is given its rules, and loaded from a file."""
