"""A method's run, step by step."""
