"""Perron theory on a bare matrix."""
