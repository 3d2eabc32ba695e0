"""Guess where the labels are: in a variable, in a column, or in a part of the files' names."""
