# Watch the dual solution with --show-dual.
maximize z = x1 + x2
subject to
  2x1 + x2 <= 6
  2x1 + 4x2 <= 12
  x1, x2 >= 0
