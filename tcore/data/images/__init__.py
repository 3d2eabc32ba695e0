"""Pictures in memory, on their way from a reader to the tensor."""
