# The dual of mirror-primal, for the primal simplex.
maximize z = 5x1 + 2x2 + 5x3
subject to
  2x1 + 3x2 + x3 <= 4
  x1 + 2x2 + 3x3 <= 7
  x1, x2, x3 >= 0
