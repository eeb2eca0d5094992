"""Right work, as textbooks and students set it out."""

SMALL = "max z = 3x1 + 2x2\nx1 + x2 <= 4\nx1 + 3x2 <= 6\n"
COVER = "min z = 2x1 + 3x2\nx1 + x2 >= 4\nx1 + 3x2 >= 6\n"
PLANTS = "@three-plants"
ANSWER = "x1 = 2, x2 = 6, z = 36\n"
START = "x3 = 4 - x1 - x2\nx4 = 6 - x1 - 3x2\nz = 3x1 + 2x2\n"
END = "x1 = 4 - x2 - x3\nx4 = 2 - 2x2 + x3\nz = 12 - x2 - 3x3\n"

RIGHT = {
    "hillier": (
        PLANTS,
        """
Basic           Coefficient of:          Right
Variable  Eq.  Z  x1  x2  x3  x4  x5  Side   Ratio
Z   (0)  1  -3  -5  0  0  0  0
x3  (1)  0  1  0  1  0  0  4
x4  (2)  0  0  2  0  1  0  12 → 12/2 = 6 ← minimum
x5  (3)  0  3  2  0  0  1  18 → 18/2 = 9

x1=2, x2=6, Z=36
""",
    ),
    "numbered rows": (
        SMALL,
        """
       z  x1  x2  s1  s2  rhs
Row 0  1  -3  -2  0  0  0
Row 1  0   1   1  1  0  4
Row 2  0   1   3  0  1  6

       z  x1  x2  s1  s2  rhs
Row 0  1  0  1  3  0  12
Row 1  0   1   1  1  0  4
Row 2  0   0   2  -1  1  2
""",
    ),
    "whole numbers": (
        "max z = 3x1 + 2x2\n2x1 + x2 <= 9\nx1 + 3x2 <= 8\n",
        """
x1  x2  s1  s2   z
 2   1   1   0   0 |  9
 1   3   0   1   0 |  8
-3  -2   0   0   1 |  0

x1  x2  s1  s2   z
 2   1   1   0   0 |  9
 0   5  -1   2   0 |  7
 0  -1   3   0   2 | 27

x1  x2  s1  s2   z
 5   0   3  -1   0 | 19
 0   5  -1   2   0 |  7
 0   0   7   1   5 | 71

x1 = 19/5, x2 = 7/5, z = 71/5
""",
    ),
    "equations": (
        SMALL,
        """
(0) Z - 3x1 - 2x2 = 0
(1) x1 + x2 + x3 = 4
(2) x1 + 3x2 + x4 = 6

(0) Z + x2 + 3x3 = 12
(1) x1 + x2 + x3 = 4
(2) 2x2 - x3 + x4 = 2
""",
    ),
    "side work": (
        SMALL,
        """
Resource  Tables  Chairs  Available
Wood      1       1       4
Labour    1       3       6
Profit    3       2

Basic  x1  x2  s1  s2  Solution
z      -3  -2   0   0   0
s1      1   1   1   0   4
s2      1   3   0   1   6

Basic  Entering x1  Solution  Ratio
s1     1            4         4/1 = 4
s2     1            6         6/1 = 6

R2(old)   1  3   0  1  6
R1(new)   1  1   1  0  4
R2(new)   0  2  -1  1  2

Basic  x1  x2  s1  s2  Solution
z       0   1   3   0  12
x1      1   1   1   0   4
s2      0   2  -1   1   2
""",
    ),
    "cB": (
        SMALL,
        """
       Cj   3   2   0   0
CB  Basis  x1  x2  s1  s2  Quantity
3      x1   1   1   1   0   4
0      s2   0   2  -1   1   2
       Zj   3   3   3   0  12
    Cj-Zj   0  -1  -3   0
""",
    ),
    "bertsimas": (
        SMALL,
        """
          x1  x2  x3  x4
      0   -3  -2  0   0
x3 =  4   1*  1   1   0
x4 =  6   1   3   0   1

          x1  x2  x3  x4
     12   0  1  3   0
x1 =  4   1  1   1   0
x4 =  2   0   2   -1   1
""",
    ),
    "z beside the zj row": (
        SMALL,
        """
        Cj     3   2   0   0
CB  Basis  XB  x1  x2  s1  s2  Min Ratio
0   s1     4   1   1   1   0   4/1 = 4 →
0   s2     6   1   3   0   1   6/1 = 6
    Z = 0  Zj  0   0   0   0
        Cj - Zj 3↑   2   0   0

        Cj     3   2   0   0
CB  Basis  XB  x1  x2  s1  s2
3   x1     4   1   1   1   0
0   s2     2   0   2   -1   1
    Z = 12  Zj  3   3   3   0
        Cj - Zj 0   -1   -3   0
Since all Cj - Zj <= 0, the solution is optimal: x1 = 4, x2 = 0, Max Z = 12
""",
    ),
    "tabs with ratios": (
        SMALL,
        """
Iteration-1\t\tCj\t3\t2\t0\t0\t
B\tCB\tXB\tx1\tx2\tS1\tS2\tMinRatio XB/x1
S1\t0\t4\t(1)\t1\t1\t0\t4/1=4→
S2\t0\t6\t1\t3\t0\t1\t6/1=6
Z=0\t\tZj\t0\t0\t0\t0\t
\t\tZj-Cj\t-3↑\t-2\t0\t0\t

Negative minimum Zj-Cj is -3 and its column index is 1. So, the entering variable is x1.
R1(new)=R1(old)
R2(new)=R2(old) - R1(new)

Iteration-2\t\tCj\t3\t2\t0\t0\t
B\tCB\tXB\tx1\tx2\tS1\tS2\tMinRatio
x1\t3\t4\t1\t1\t1\t0\t
S2\t0\t2\t0\t2\t-1\t1\t
Z=12\t\tZj\t3\t3\t3\t0\t
\t\tZj-Cj\t0\t1\t3\t0\t
""",
    ),
    "costs under the header": (
        SMALL,
        """
            x1  x2  s1  s2
Basis  cB   3   2   0   0
s1     0    1   1   1   0   4
s2     0    1   3   0   1   6
   zj       0   0   0   0   0
 cj - zj    3   2   0   0

            x1  x2  s1  s2
Basis  cB   3   2   0   0
x1     3    1   1   1   0   4
s2     0    0   2   -1   1   2
   zj       3   3   3   0   12
 cj - zj    0   -1   -3   0
""",
    ),
    "a pivot in two steps": (
        "max P = 3x + 2y\n2x + y <= 10\nx + y <= 8\n",
        """
  x   y   u   v   P
[ 2   1   1   0   0 | 10 ]
[ 1   1   0   1   0 |  8 ]
[-3  -2   0   0   1 |  0 ]

1/2 R1 -> R1
  x   y   u   v   P
[ 1   1/2   1/2   0   0 | 5 ]
[ 1   1   0   1   0 |  8 ]
[-3  -2   0   0   1 |  0 ]

R2 - R1 -> R2, R3 + 3R1 -> R3
  x   y   u   v   P
[ 1   1/2   1/2   0   0 | 5 ]
[ 0   1/2   -1/2   1   0 |  3 ]
[ 0  -1/2   3/2   0   1 |  15 ]

  x   y   u   v   P
[ 1   0   1   -1   0 | 2 ]
[ 0   1   -1   2   0 |  6 ]
[ 0  0   1   1   1 |  18 ]
The maximum is P = 18 at x = 2, y = 6.
""",
    ),
    "a z column and no header": (
        SMALL,
        """
1 1 1 0 0 4
1 3 0 1 0 6
-3 -2 0 0 1 0

1 1 1 0 0 4
0 2 -1 1 0 2
0 1 3 0 1 12
""",
    ),
    "row operations at the left": (
        SMALL,
        """
Basic x1 x2 s1 s2 RHS
z  -3 -2 0 0 0
s1  1  1 1 0 4   (4/1 = 4)
s2  1  3 0 1 6   (6/1 = 6)

               Basic x1 x2 s1 s2 RHS
R0 + 3R1 -> R0   z   0  1 3 0 12
R1               x1  1  1 1 0 4
R2 = R2 - R1     s2  0  2 -1 1 2
""",
    ),
    "a column of operations": (
        SMALL,
        """
Basic | x1 | x2 | s1 | s2 | RHS | Operation
z | -3 | -2 | 0 | 0 | 0 |
s1 | 1 | 1 | 1 | 0 | 4 |
s2 | 1 | 3 | 0 | 1 | 6 |

Basic | x1 | x2 | s1 | s2 | RHS | Operation
z | 0 | 1 | 3 | 0 | 12 | R0 + 3R1
x1 | 1 | 1 | 1 | 0 | 4 | R1
s2 | 0 | 2 | -1 | 1 | 2 | R2 - R1
""",
    ),
    "latex arrays with no blank line": (
        SMALL,
        r"""
$$\left[\begin{array}{ccccc|c} x_1 & x_2 & s_1 & s_2 & z & \\ 1 & 1 & 1 & 0 & 0 & 4 \\
1 & 3 & 0 & 1 & 0 & 6 \\ \hline -3 & -2 & 0 & 0 & 1 & 0 \end{array}\right]$$
$$\xrightarrow{R_2 - R_1} \begin{bmatrix} 1 & 1 & 1 & 0 & 0 & 4 \\
0 & 2 & -1 & 1 & 0 & 2 \\ 0 & 1 & 3 & 0 & 1 & 12 \end{bmatrix}$$
""",
    ),
    "zeros left blank": (
        SMALL,
        """
Basic  x1  x2  s1  s2  RHS
z      -3  -2            0
s1      1   1   1        4
s2      1   3       1    6

Basic  x1  x2  s1  s2  RHS
z           1   3       12
x1      1   1   1        4
s2          2  -1   1    2
""",
    ),
    "artificial columns left blank": (
        COVER,
        """
Basic,x1,x2,s1,s2,a1,a2,RHS
z,2M-2,4M-3,-M,-M,0,0,10M
a1,1,1,-1,0,1,0,4
a2,1,3,0,-1,0,1,6
,,,,,,,
Basic,x1,x2,s1,s2,a1,a2,RHS
z,2M/3-1,0,-M,M/3-1,0,,2M+6
a1,2/3,0,-1,1/3,1,,2
x2,1/3,1,0,-1/3,0,,2
,,,,,,,
Basic,x1,x2,s1,s2,a1,a2,RHS
z,0,0,-3/2,-1/2,-,-,9
x1,1,0,-3/2,1/2,-,-,3
x2,0,1,1/2,-1/2,-,-,1
""",
    ),
    "artificial columns kept": (
        COVER,
        """
BV  x1  x2  s1  s2  a1  a2  b
a1   1   1  -1  0  1  0  4
a2   1   3   0 -1  0  1  6
-z   2  3  0  0  0  0  0
-w   -2   -4  1 1  0  0  -10

BV  x1  x2  s1  s2  a1  a2  b
a1   2/3   0  -1  1/3  1  -1/3  2
x2   1/3   1   0 -1/3  0  1/3  2
-z   1  0  0  1  0  -1  -6
-w  -2/3   0  1 -1/3  0  4/3  -2

BV  x1  x2  s1  s2  a1  a2  b
x1   1   0  -3/2  1/2  3/2  -1/2  3
x2   0   1   1/2 -1/2  -1/2  1/2  1
-z   0  0  3/2  1/2  -3/2  -1/2  -9
-w  0   0  0 0  1  1  0
""",
    ),
    "x0 as an objective": (
        COVER,
        """
    z  x1  x2  x3  x4  x5  x6  RHS
z   1  -2  -3  0  0  0  0  0
x0  0   2   4  -1 -1  0  0  10
x5  0   1   1  -1  0  1  0  4
x6  0   1   3   0 -1  0  1  6

x1 = 3, x2 = 1
""",
    ),
    "x0 as an artificial": (
        COVER,
        """
Auxiliary problem: maximize w = -x0
x3 = -4 + x1 + x2 + x0
x4 = -6 + x1 + 3x2 + x0
w = -x0

x0 = 6 - x1 - 3x2 + x4
x3 = 2 - 2x2 + x4
w = -6 + x1 + 3x2 - x4

x2 = 1 - 1/2 x3 + 1/2 x4
x0 = 3 - x1 + 3/2 x3 - 1/2 x4
w = -3 + x1 - 3/2 x3 + 1/2 x4

x2 = 1 - 1/2 x3 + 1/2 x4
x1 = 3 - x0 + 3/2 x3 - 1/2 x4
w = -x0

x2 = 1 - 1/2 x3 + 1/2 x4
x1 = 3 + 3/2 x3 - 1/2 x4
z = 9 + 3/2 x3 + 1/2 x4
""",
    ),
    "a table of dual ratios": (
        COVER,
        """
Basic x1 x2 x3 x4 Solution
z -2 -3 0 0 0
x3 -1 -1 1 0 -4
x4 -1 -3 0 1 -6
Ratio 2 1 - -

Nonbasic variable  x1  x2
z-row  -2  -3
x4-row  -1  -3
Ratio  2  1

Basic x1 x2 x3 x4 Solution
z -1 0 0 -1 6
x3 -2/3 0 1 -1/3 -2
x2 1/3 1 0 -1/3 2
|ratio| 3/2 - - 3

Basic x1 x2 x3 x4 Solution
z 0 0 -3/2 -1/2 9
x1 1 0 -3/2 1/2 3
x2 0 1 1/2 -1/2 1
""",
    ),
    "substitutions shown": (
        SMALL,
        """
x3 = 4 - x1 - x2
x4 = 6 - x1 - 3x2
z = 3x1 + 2x2

Substituting:
x4 = 6 - (4 - x2 - x3) - 3x2
z = 3(4 - x2 - x3) + 2x2

x1 = 4 - x2 - x3
x4 = 2 - 2x2 + x3
z = 12 - x2 - 3x3
Setting x2 = x3 = 0 gives x1 = 4 and z = 12.
""",
    ),
    "a minimum worked as a maximum": (
        COVER,
        """
Basic x1 x2 s1 s2 RHS
z' 2 3 0 0 0
s1 -1 -1 1 0 -4
s2 -1 -3 0 1 -6

Basic x1 x2 s1 s2 RHS
z' 0 0 1.5 0.5 -9
x1 1 0 -1.5 0.5 3
x2 0 1 0.5 -0.5 1
Max z' = -9
x1 = 3, x2 = 1
""",
    ),
    "a blank line before z": (SMALL, (START + "\n" + END).replace("z =", "\nz =")),
    "dictionaries and answer run together": (SMALL, START + END + "x1 = 4\nx2 = 0\nz = 12\n"),
}
