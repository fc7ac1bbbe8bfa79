"""The public catalogue without its pages: what visitors may see of a database, search in it and take away."""
