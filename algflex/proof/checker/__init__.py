"""Checks a certificate from the scheme up, trusting nothing in it.

There is no search and no float here, and none of the solver's code for graphs or spectra: the
graph is rebuilt from the definition of a valid melody, and matrices are lists of dictionaries.
Its one long loop is a kernel of its own, `kernels/checking.py`, on the solver's `lanes`.
`docs/certificates.md` gives the theorem behind each step, and lists all that is shared.
"""
