# A parameter in the right-hand sides.
parameter t >= 0
maximize z = 3x1 + 2x2 + 5x3
subject to
  x1 + 2x2 + x3 <= 40 - t
  3x1 + 2x3 <= 60 + 2t
  x1 + 4x2 <= 30 - 7t
  x1, x2, x3 >= 0
