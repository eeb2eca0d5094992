"""Stepping by hand: the student decides, the rulebook judges, the program does the arithmetic."""
