"""Graphs from Python objects and from files."""
