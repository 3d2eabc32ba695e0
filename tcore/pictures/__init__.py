"""Still pictures as HTML, made from arrays and names alone."""
