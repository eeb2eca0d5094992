# Bounds without rows, for --method bounded.
maximize z = 3x1 + 5x2 + 2x3
subject to
  x1 + x2 + 2x3 <= 14
  2x1 + 4x2 + 3x3 <= 43
  0 <= x1 <= 4
  7 <= x2 <= 10
  0 <= x3 <= 3
