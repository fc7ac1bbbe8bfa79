"""MARC 21 for serials: the description, and holdings in fields 852 to 868."""
