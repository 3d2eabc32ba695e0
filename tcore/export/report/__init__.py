"""The report: a result's views and its details, in one file or in a notebook."""
