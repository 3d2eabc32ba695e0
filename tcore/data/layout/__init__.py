"""Guess how an array stores its images, which is called its layout."""
