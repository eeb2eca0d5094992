# A tie in the ratio test, then a degenerate pivot.
minimize z = -3x1 - 9x2
subject to
  x1 + 4x2 <= 8
  x1 + 2x2 <= 4
  x1, x2 >= 0
