"""From a language's name and a program's text to a run, and to what is said of it."""
