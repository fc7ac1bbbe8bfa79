"""What the engine takes from the machine: files, memory, disk space and processes."""
