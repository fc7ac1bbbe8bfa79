"""The `gesp` command: one module for each group of commands."""
