"""Methods that pick the key rows and the representative images."""
