"""The `isis` command: one module for each group of commands."""
