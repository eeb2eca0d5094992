"""Homework held against the legal moves: the first cause of each mistake, and credit for all that follows from it."""
