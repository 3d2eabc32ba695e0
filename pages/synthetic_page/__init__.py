"""The parts of the Synthetic page."""
