"""One visitor's session: what it remembers, the link that holds its settings, and cleaning up."""
