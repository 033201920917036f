"""The two ways in which work ends early."""


class InputError(ValueError):
    """Bad input. The message is for the user and names the cause and the place."""


class Cancelled(Exception):
    """Raised by a progress callback to abandon the work that called it."""


def describe(error: BaseException) -> str:
    """One line about any exception, fit to show to the user."""
    return str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
