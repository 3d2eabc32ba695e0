"""The workbench: three slices through one entry, their terms, and a map of every image."""
