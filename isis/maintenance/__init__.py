"""Looking after a database: check, repair, compact, back up and restore."""
