# Unbounded after one pivot.
minimize z = -2x1 + x2
subject to
  -x1 + x2 <= 2
  x1 - 3x2 <= 3
  x1, x2 >= 0
