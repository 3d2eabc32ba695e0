"""An image as the sum of its terms."""
