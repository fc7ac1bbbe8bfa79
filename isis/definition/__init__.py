"""The text files that define a database: from text to values, and back."""
