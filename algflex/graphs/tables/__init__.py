"""Matrices and edge lists as spreadsheets, programs and people write them."""
