"""Mathematical prose, written once and set as plain text, LaTeX or Markdown."""
