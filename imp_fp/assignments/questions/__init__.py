"""A file for each kind of question: its keys, what the handout shows, and how it is marked."""
