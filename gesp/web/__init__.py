"""What GESP adds to the public catalogue."""
