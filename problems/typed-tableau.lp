# Only a tableau is given: restore feasibility.
max
  Basic     x1     x2     x3     x4     x5     x6    RHS
     x1      1      0      0     -1      1      0      4
     x2      0      1      0      1   -2/3      0   10/3
     x3      0      0      1      7     -8      0      2
     x6      0      0      0      0   -1/3      1   -1/3
      z      0      0      0      1      1      0     40
