# Two equations, for two-phase or Big-M.
minimize z = 4x1 + x2 + x3
subject to
  2x1 + x2 + 2x3 = 4
  3x1 + 3x2 + x3 = 3
  x1, x2, x3 >= 0
