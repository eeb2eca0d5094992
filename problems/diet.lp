# The cheapest breakfast, with named rows and variables.
minimize cost = 3 oats + 5 milk + 8 eggs
subject to
  energy:  4 oats + 2 milk + 2 eggs >= 16
  protein: oats + 2 milk + 4 eggs >= 12
  calcium: 3 milk + eggs >= 6
  oats, milk, eggs >= 0
