"""The `bendpoint` command. Each module holds a group of commands, which import what they need when run."""

import gc
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Annotated

import typer

from ...calibration.errors import InputError
from ..text import terminal_text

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
    "explain": "explain.explain",
    "report": "report.report",
    "risk": "risk.risk",
    "value": "risk.value",
    "study": "study.study",
    "hindsight": "hindsight.hindsight",
    "validate": "checks.validate",
    "calibrate": "checks.calibrate",
}


def _show_version(asked: bool) -> None:
    if asked:
        from ..provenance import code_version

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
    try:
        main()
    finally:
        gc.freeze()  # spares the last collection, on the way out


def main(arguments: Sequence[str] | None = None) -> None:
    """Run one command and exit: with 2 and one message if the input is bad."""
    if isinstance(sys.stdout, io.TextIOWrapper):  # Windows gives a pipe a code page that lacks characters
        sys.stdout.reconfigure(encoding=None if sys.stdout.isatty() else "utf-8", errors="backslashreplace")
    try:
        application()(arguments, prog_name="bendpoint")
    except InputError as error:
        print(f"Error: {terminal_text(str(error))}", file=sys.stderr)
        sys.exit(2)
    except BrokenPipeError:  # the reader, `head` say, has all it wants
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
