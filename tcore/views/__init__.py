"""One folder for each view. The dashboard, a saved file and a notebook all show the same ones."""
