"""Sweeps, the paper's table and its noise experiment, as plain records."""
