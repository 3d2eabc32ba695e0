"""What the public functions take, and the checks at their door."""
