# A zero in the objective row, yet one optimum.
maximize z = x1
subject to
  x1 <= 1
  x1 + x2 <= 1
  x1, x2 >= 0
