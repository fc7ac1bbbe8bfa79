"""Printed reports: sort records, lay them out in pages, and write text, HTML or PDF."""
