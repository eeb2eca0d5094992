# dog-food with a limit on fat: four dual steps.
minimize z = 4.1x1 + 2.5x2 + 7.3x3
subject to
  0.14x1 + 0.09x2 + 0.21x3 >= 5
  0.055x1 + 0.015x2 + 0.045x3 <= 1
  0.08x1 + 0.06x2 + 0.08x3 <= 2.5
  x1, x2, x3 >= 0
