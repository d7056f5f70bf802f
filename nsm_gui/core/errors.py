"""The ways a request can fail. Each message is written for the user."""


class InputError(ValueError):
    """A file, cell or setting cannot be used. The message names the place and the cause."""


class AnalysisError(ArithmeticError):
    """The inputs are valid but give no answer, such as a fit to identical results."""


class Stopped(Exception):
    """The caller asked to stop before there was a result."""
