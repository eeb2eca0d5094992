"""Documents to the terminal, Markdown, LaTeX and HTML; pictures."""
