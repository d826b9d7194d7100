"""The kinds of question, a file for each: its keys, what the handout shows, and how it is marked."""
