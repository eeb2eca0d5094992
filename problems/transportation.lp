# Two mills, three shops; one equation is redundant.
minimize cost = 4x11 + 6x12 + 9x13 + 5x21 + 3x22 + 7x23
subject to
  mill1: x11 + x12 + x13 = 30
  mill2: x21 + x22 + x23 = 40
  shop1: x11 + x21 = 20
  shop2: x12 + x22 = 25
  shop3: x13 + x23 = 25
  all variables >= 0
