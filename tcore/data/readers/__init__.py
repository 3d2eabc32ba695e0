"""One file for each format. Readers take a ``File`` and never open a path."""
