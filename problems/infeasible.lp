# Phase 1 ends with an artificial still positive.
minimize z = -3x1 + 4x2
subject to
  x1 + x2 <= 4
  2x1 + 3x2 >= 18
  x1, x2 >= 0
