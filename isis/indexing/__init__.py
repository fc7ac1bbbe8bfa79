"""Build and update the inverted file from a field select table."""
