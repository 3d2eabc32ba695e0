"""The errors of a sweep's runs, as lines."""
