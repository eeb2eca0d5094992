# The dual simplex on a maximisation.
maximize z = -x1 - 2x2
subject to
  x1 - 2x2 + x3 >= 4
  2x1 + x2 - x3 >= 6
  x1, x2, x3 >= 0
