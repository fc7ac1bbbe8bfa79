"""Import and export: one module for each kind of file, and the two tasks that use them."""
