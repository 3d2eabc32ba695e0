"""Finding the files: on disk, uploaded or in archives, and what format each has."""
