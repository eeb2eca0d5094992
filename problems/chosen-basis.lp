# Two equations; start from --basis x1,x2.
minimize z = -x1 - 4x2 - 7x3 - 5x4
subject to
  2x1 + x2 + 2x3 + 4x4 = 10
  3x1 - x2 - 2x3 + 6x4 = 5
  x1, x2, x3, x4 >= 0
