"""The course: its texts and figures, as Learn shows them and as one file."""
