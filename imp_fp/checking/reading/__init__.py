"""From a picture to the work in it. `whole.read` does it; it knows notations, and no rule."""
