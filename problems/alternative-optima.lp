# A whole edge is optimal.
minimize z = -2x1 - 4x2
subject to
  x1 + 2x2 <= 5
  x1 + x2 <= 4
  x1, x2 >= 0
