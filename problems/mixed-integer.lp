# One whole variable and one continuous.
maximize z = 7x1 + 10x2
subject to
  -x1 + 3x2 <= 6
  7x1 + x2 <= 35
  x1, x2 >= 0
  x1 integer
