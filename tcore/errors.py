"""The exceptions that bad input raises."""


class InputError(ValueError):
    """The input cannot be used. The message names the cause and the remedy.

    Notes
    -----
    It is a `ValueError`, and has no counterpart in the paper.

    Examples
    --------
    >>> import tcore
    >>> try:
    ...     tcore.tidentity(0, 3)
    ... except tcore.InputError as error:
    ...     print(error)
    n is 0. Choose a whole number of at least 1.
    """


class HintError(InputError):
    """A hint to `load` is missing or wrong, so the same files may load with other hints."""


class MethodError(InputError):
    """A user's own method failed or gave wrong picks, so other methods may still run."""


class RunLimitError(InputError):
    """A run would take more memory or time than a server allows, so smaller ones may still run."""
