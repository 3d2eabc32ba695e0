"""Each figure is a function from a progress callback to a `Figure`."""
