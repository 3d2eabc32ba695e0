"""Readers whose libraries can crash on a damaged file. `isolated` runs each as a process."""
