"""Linear algebra under the t-product."""
