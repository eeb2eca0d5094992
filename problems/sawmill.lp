# Two variables and two rows: a first example.
maximize z = 120x + 100y
subject to
  2x + 2y <= 8
  5x + 3y <= 15
  x, y >= 0
