# Beale's example: Dantzig's rule cycles.
maximize z = 3/4 x1 - 20x2 + 1/2 x3 - 6x4
subject to
  1/4 x1 - 8x2 - x3 + 9x4 <= 0
  1/2 x1 - 12x2 - 1/2 x3 + 3x4 <= 0
  x3 <= 1
  x1, x2, x3, x4 >= 0
