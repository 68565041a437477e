"""Music as scores."""
