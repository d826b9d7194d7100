"""From a text to a term or a rule, by the grammar of a rules file."""
