"""Tables: each format gives rows of cells, which `rows` turns into arrays."""
