"""Documents that GESP hands out, described once and written as text, HTML or PDF."""
