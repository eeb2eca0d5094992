# The running example of the docs.
maximize z = 3x1 + 5x2
subject to
  x1 <= 4
  2x2 <= 12
  3x1 + 2x2 <= 18
  x1, x2 >= 0
