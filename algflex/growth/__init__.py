"""What one can ask of a source."""
