# Neither feasible nor optimal at the start.
maximize z = 2x3
subject to
  -x1 + 2x2 - 2x3 >= 8
  -x1 + x2 + x3 <= 4
  2x1 - x2 + 4x3 <= 10
  x1, x2, x3 >= 0
