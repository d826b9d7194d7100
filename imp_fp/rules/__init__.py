"""Rules files: a language written as the lecture writes it."""
