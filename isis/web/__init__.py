"""The public catalogue: a read-only web site over any database."""
