"""Titles with their holdings and patterns, to and from other systems: MARC 21 and KBART."""
