"""Names and words that every layer uses. Nothing here knows of a data set or a result."""
