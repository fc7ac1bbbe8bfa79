"""Between the bytes of a database and text: codecs, their detection, and ISIS's character tables."""
