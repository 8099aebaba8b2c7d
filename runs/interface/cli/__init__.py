"""The `bendpoint` command. Each module holds a group of commands, which import what they need when run."""

import gc
import io
import logging
import os
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module
from typing import Annotated, NoReturn

import typer

from ....calibration.files.formats.escaping import terminal_text
from ....calibration.support.errors import InputError

# Command name: the function that runs it, as "module.function". `--help` keeps this order.
COMMANDS: dict[str, str] = {
    "run": "run.run",
    "scenarios": "listings.scenarios",
    "rules": "listings.rules",
    "sql": "stored.sql",
    "compare": "compare.compare",
    "runs": "stored.runs",
    "benefit": "benefit.benefit",
    "export": "export.export",
    "sweep": "experiments.sweep",
    "solve": "experiments.solve",
    "design": "design.design",
    "explain": "explain.explain",
    "report": "report.report",
    "serve": "serve.serve",
    "risk": "risk.risk",
    "value": "risk.value",
    "study": "study.study",
    "hindsight": "hindsight.hindsight",
    "validate": "checks.validate",
    "calibrate": "checks.calibrate",
    "cache": "cache.cache",
}


def _show_version(asked: bool) -> None:
    if asked:
        from ...store.provenance import code_version

        print(f"bendpoint {code_version()}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Simulate US Social Security one life at a time, under current law or any reform."""


def application() -> typer.Typer:
    # Rich's help pages take longer to import than the rest of the command line together.
    app = typer.Typer(
        callback=_root,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        add_completion=False,
        no_args_is_help=True,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    )
    for name, home in COMMANDS.items():
        module, attribute = home.split(".")
        command = getattr(import_module(f".{module}", __name__), attribute)
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name)
        else:
            app.command(name)(command)
    return app


def program() -> None:
    """The `bendpoint` process. Importing and storing make millions of objects and hardly any garbage."""
    gc.set_threshold(1_000_000)
    # OpenBLAS's idle threads would spin far longer than these 2^20 cycles, on cores that the model can use.
    os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "20")
    try:
        main()
    finally:
        gc.freeze()  # spares the last collection, on the way out


@contextmanager
def _each_note_once() -> Iterator[None]:
    """A command may load one scenario several times."""
    said: Counter[str] = Counter()

    def is_new(record: logging.LogRecord) -> bool:
        said[record.getMessage()] += 1
        return said[record.getMessage()] == 1

    logging.getLogger("bendpoint").addFilter(is_new)
    try:
        yield
    finally:
        logging.getLogger("bendpoint").removeFilter(is_new)


def main(arguments: Sequence[str] | None = None) -> None:
    """Run one command and exit: with 2 and one message if the input is bad."""
    if isinstance(sys.stdout, io.TextIOWrapper):  # Windows gives a pipe a code page that lacks characters
        sys.stdout.reconfigure(encoding=None if sys.stdout.isatty() else "utf-8", errors="backslashreplace")
    if sys.stdout is None:
        _fail("standard output is closed; send it to a file, or to the null device")
    try:
        with _each_note_once(), _flushed_output():
            application()(arguments, prog_name="bendpoint")
    except InputError as error:
        _fail(str(error))
    except MemoryError:
        _fail("the memory ran out; use a larger --sample or fewer --paths, or raise the limit")
    except BrokenPipeError:  # the reader, `head` say, has all it wants
        sys.exit(1)
    except OSError as error:  # a full disk under standard output, say
        _fail(f"{error.filename or 'input or output'}: {error.strerror or error}")


@contextmanager
def _flushed_output() -> Iterator[None]:
    """Output that cannot be written fails here, and not again as the process exits."""
    try:
        yield
    finally:
        try:
            sys.stdout.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            raise


def _fail(message: str) -> NoReturn:
    print(f"Error: {terminal_text(message)}", file=sys.stderr)
    sys.exit(2)
