# An integer problem for branch and bound.
maximize z = 5x1 + 4x2
subject to
  x1 + x2 <= 5
  10x1 + 6x2 <= 45
  x1, x2 >= 0
  x1, x2 integer
