"""Running one command line, and turning every outcome into an exit code."""

import copy
import errno
import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

import typer

from algflex.cli import console, music, number_theory, paper, proofs, sequences, solving, surveys
from algflex.cli.app import CommandFailed, app
from algflex.cli.exit_codes import BAD_INPUT, BUG, INTERRUPTED
from algflex.errors import AlgflexError, AlgflexWarning

# Importing these registers their commands.
_COMMANDS = (solving, proofs, number_theory, sequences, paper, music, surveys)


def run(arguments: list[str]) -> int:
    """The exit code. An error that no input should cause is raised, for `main` to explain."""
    console.spell_out_what_cannot_be_encoded()
    try:
        command = typer.main.get_command(_only_what_is_named(arguments))
        with _warnings_as_lines():
            return int(command.main(arguments, "algflex", standalone_mode=False) or 0)
    except AlgflexError as error:
        return _refuse(str(error), error.exit_code)
    except CommandFailed as failure:
        raise failure.args[0] from None
    except (KeyboardInterrupt, typer.Abort):
        return INTERRUPTED
    # A command's own failures are wrapped, so these two come from printing help.
    except SystemExit as stop:
        return 0 if isinstance(stop.__context__, BrokenPipeError) else int(stop.code or 0) and BUG
    except OSError as error:
        if error.errno == errno.ENOMEM:
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _refuse(f"cannot write to standard output: {error.strerror}", BAD_INPUT)
    except Exception as error:
        if not hasattr(error, "format_message"):
            raise
        return _refuse(" ".join(error.format_message().split()), BAD_INPUT)


def _only_what_is_named(arguments: list[str]) -> typer.Typer:
    """Setting up the options of every command would slow down each one."""
    narrowed = copy.copy(app)
    named = [command for command in app.registered_commands if command.name in arguments[:1]]
    narrowed.registered_commands = named or app.registered_commands
    return narrowed


def _refuse(message: str, code: int) -> int:
    console.complain(message)
    return code


@contextmanager
def _warnings_as_lines() -> Iterator[None]:
    with warnings.catch_warnings():
        warnings.simplefilter("default", AlgflexWarning)
        warnings.showwarning = lambda message, *_, **__: console.complain(f"warning: {message}")
        yield
