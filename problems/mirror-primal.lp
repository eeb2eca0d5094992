# For --mirror: dual steps here, primal in its dual.
maximize z = -4y1 - 7y2
subject to
  -2y1 - y2 <= -5
  -3y1 - 2y2 <= -2
  -y1 - 3y2 <= -5
  y1, y2 >= 0
