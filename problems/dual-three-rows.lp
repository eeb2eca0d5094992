# The dual simplex in two pivots.
minimize z = 3x1 + 2x2 + x3
subject to
  3x1 + x2 + x3 >= 3
  -3x1 + 3x2 + x3 >= 6
  x1 + x2 + x3 <= 3
  x1, x2, x3 >= 0
