# The dual simplex can cycle too.
minimize z = x3
subject to
  1/4 x1 + 1/2 x2 >= 3/4
  -8x1 - 12x2 >= -20
  -x1 - 1/2 x2 + x3 >= 1/2
  9x1 + 3x2 >= -6
  x1, x2, x3 >= 0
