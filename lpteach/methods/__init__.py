"""The rulebooks: given a position, which moves are legal, or what the verdict is."""
