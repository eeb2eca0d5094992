# x2 has no sign restriction, so it is free.
max 3x1 + 2x2
s.t. x1 + x2 <= 1
     2x1 - x2 >= 2
     x1 >= 0
