"""The exception family. Every error that input can cause is an `AlgflexError`."""

import importlib
import inspect
import warnings
from types import ModuleType

# What each extra installs. Advice names these, since whoever has only a wheel has no folder to
# install the extra from.
_EXTRAS = {
    "plot": "matplotlib",
    "music": "music21 verovio",
    "excel": "openpyxl",
    "cluster": "distributed",
}


class AlgflexError(Exception):
    """The base of every algflex error. The message is one line that names the cause."""

    exit_code = 2


class InputError(AlgflexError, ValueError):
    """The input is malformed or ambiguous, or an extra is not installed."""


class LimitError(AlgflexError):
    """The input is sound, but the work is past a stated limit."""

    exit_code = 3


class NoMelodyError(AlgflexError):
    """No valid melody meets the request."""

    exit_code = 1


class UnknownNameError(InputError):
    """A value holds a word that no formula has, so it may be the name of something else."""


class DivisionByZeroError(InputError, ZeroDivisionError):
    """An exact number was divided by zero."""


class AlgflexWarning(UserWarning):
    """The answer is right, but the input may not mean what was intended, or the work is long."""


def warn(message: str) -> None:
    """Warn at the user's own line. The command prints the message as one line."""
    frame, level = inspect.currentframe(), 1
    ours = ("algflex", "contextlib")  # the second runs our context managers
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in ours:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, AlgflexWarning, level)


def quote(text: object, width: int = 60) -> str:
    """Users' text as it appears in a message: quoted, short, and on one line."""
    shown = str(text)
    return repr(shown if len(shown) <= width else shown[: width - 3] + "...")


def import_extra(module: str, extra: str) -> ModuleType:
    """Import a module that only an extra installs."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise InputError(
            f"this needs {module.partition('.')[0]}, from the {extra} extra: "
            f"run pip install {_EXTRAS[extra]}"
        ) from error
