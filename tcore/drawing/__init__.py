"""Pictures of data and results, which the pages and the exports share."""
