"""Where tensors come from: the catalogue, users' files and planted examples."""
