"""From the lines of a rules file to its grammar, and to its rules as text."""
