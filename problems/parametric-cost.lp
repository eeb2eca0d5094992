# A parameter in the costs.
parameter t >= 0
maximize z = (3 - 6t)x1 + (2 - 2t)x2 + (5 + 5t)x3
subject to
  x1 + 2x2 + x3 <= 40
  3x1 + 2x3 <= 60
  x1 + 4x2 <= 30
  x1, x2, x3 >= 0
