"""The methods of `gesp.Centre`, by subject. Each takes the office first, prints nothing and returns a typed result."""
