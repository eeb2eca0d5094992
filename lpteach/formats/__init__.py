"""Text to model and back: problems, tableaus and homework pages."""
