"""What the library holds of each title, as fields 42 (this year) and 43 (earlier years) state it."""
