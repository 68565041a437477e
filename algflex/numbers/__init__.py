"""`AlgebraicNumber`: the face that users hold, its grammar, SymPy and exports."""
