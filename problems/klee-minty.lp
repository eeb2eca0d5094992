# Dantzig's rule visits all 8 corners of this cube.
maximize z = 100x1 + 10x2 + x3
subject to
  x1 <= 1
  20x1 + x2 <= 100
  200x1 + 20x2 + x3 <= 10000
  x1, x2, x3 >= 0
