"""What the menus do to records and definitions, with no screen in it."""
