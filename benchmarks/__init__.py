"""Timings beside CISIS and ioisis. Run them with `make bench`."""
