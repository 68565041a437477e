"""Many schemes at once, and their store."""
