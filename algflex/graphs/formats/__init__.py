"""One reader for each format that describes itself."""
