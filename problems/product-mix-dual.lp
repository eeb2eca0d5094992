# The dual of product-mix.
minimize z = 4U1 + 2U2 + 3U3
subject to
  -U1 - U2 - 2U3 <= -2
  -8/3 U1 - U2 <= -1
  U1, U2, U3 >= 0
