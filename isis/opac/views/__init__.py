"""The forms in which a visitor gets records: a line of a list, labelled rows, a citation, a file."""
