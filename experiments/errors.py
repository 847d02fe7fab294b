"""Errors that the command shows as a few lines, without a traceback."""

from collections.abc import Iterator
from contextlib import contextmanager

RESUME = "Finished runs are kept, and the same command resumes."


class UserError(ValueError):
    """Something that the user can put right. The message says what and how."""


@contextmanager
def user_input(prefix: str = "") -> Iterator[None]:
    """Show the library's complaint about a value as a `UserError`."""
    try:
        yield
    except UserError:
        raise
    except (TypeError, ValueError) as error:
        raise UserError(f"{prefix}{error}") from error
