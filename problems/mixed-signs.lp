# Every kind of row and of variable; infeasible.
minimize z = -2x1 + x2 - 3x3 + 2x4
subject to
  x1 + x2 - 3x3 - x4 = 2
  -2x1 - x2 + 5x3 - 4x4 >= 3
  5x1 + 3x2 + x3 - 2x4 <= -2
  x1, x2 >= 0
  x3 <= 0
  x4 free
