"""Tools for keeping the manual up to date."""
