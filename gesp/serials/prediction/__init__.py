"""From a publication pattern and one issue to all that follow."""
