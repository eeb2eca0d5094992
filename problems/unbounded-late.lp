# Unbounded after two pivots.
minimize z = -2x1 - x2
subject to
  x1 - x2 <= 10
  2x1 <= 40
  x1, x2 >= 0
