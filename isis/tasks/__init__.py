"""Whole jobs, from plain arguments to a typed result. A command, a screen or a page calls one and shows the result."""
