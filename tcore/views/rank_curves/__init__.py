"""The error at every rank, as two curves that can be dragged."""
