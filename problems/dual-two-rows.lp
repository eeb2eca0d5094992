# The dual simplex on two >= rows.
minimize z = 3x1 + 4x2 + 5x3
subject to
  x1 + 2x2 + 3x3 >= 5
  2x1 + 2x2 + x3 >= 6
  x1, x2, x3 >= 0
