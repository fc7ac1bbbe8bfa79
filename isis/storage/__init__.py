"""The binary files of a database. This layer deals in bytes and knows no encoding."""
