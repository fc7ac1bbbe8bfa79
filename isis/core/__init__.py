"""An open database as the engine's own layers see it: storage, read as text."""
