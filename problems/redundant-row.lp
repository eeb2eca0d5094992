# An equation that follows from two others.
minimize z = -x1 + 2x2 - 3x3
subject to
  x1 + x2 + x3 = 6
  -x1 + x2 + 2x3 = 4
  2x2 + 3x3 = 10
  x3 + x4 = 2
  x1, x2, x3, x4 >= 0
