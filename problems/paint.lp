# In standard form already, for the revised method.
minimize z = -5x1 - 4x2
subject to
  6x1 + 4x2 + x3 = 24
  x1 + 2x2 + x4 = 6
  -x1 + x2 + x5 = 1
  x2 + x6 = 2
  x1, x2, x3, x4, x5, x6 >= 0
