"""The parts that screens are made of, for applications too. docs/menus.md shows how they are used."""
