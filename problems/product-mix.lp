# A minimisation with a fractional coefficient.
minimize z = -2x1 - x2
subject to
  x1 + 8/3 x2 <= 4
  x1 + x2 <= 2
  2x1 <= 3
  x1, x2 >= 0
