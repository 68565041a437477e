"""Running one command line, and turning every outcome into an exit code."""

import traceback
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

import typer

from algflex.cli import console, music, number_theory, paper, proofs, sequences, solving, surveys
from algflex.cli.app import app
from algflex.cli.exit_codes import BAD_INPUT, BUG, INTERRUPTED, PAST_A_LIMIT
from algflex.errors import AlgflexError, AlgflexWarning

# Importing these registers their commands.
_COMMANDS = (solving, proofs, number_theory, sequences, paper, music, surveys)


def run(arguments: list[str]) -> int:
    console.spell_out_what_cannot_be_encoded()
    try:
        command = typer.main.get_command(app)
        with _warnings_as_lines():
            return int(command.main(arguments, "algflex", standalone_mode=False) or 0)
    except AlgflexError as error:
        console.complain(str(error))
        return error.exit_code
    except MemoryError:
        console.complain("out of memory")
        return PAST_A_LIMIT
    except (KeyboardInterrupt, typer.Abort):
        return INTERRUPTED
    except Exception as error:
        if not hasattr(error, "format_message"):
            traceback.print_exc()  # a bug, and Python's own exit code would read as "refuted"
            return BUG
        console.complain(" ".join(error.format_message().split()))
        return BAD_INPUT


@contextmanager
def _warnings_as_lines() -> Iterator[None]:
    with warnings.catch_warnings():
        warnings.simplefilter("default", AlgflexWarning)
        warnings.showwarning = lambda message, *_, **__: console.complain(f"warning: {message}")
        yield
