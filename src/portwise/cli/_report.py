"""Errors and warnings as a line or two on standard error."""

from __future__ import annotations

import errno
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

import click

from .._errors import PortwiseError, PortwiseWarning

FAILURES = PortwiseError, OSError, ImportError, MemoryError

# The library's messages give the way out in Python; here it is an option.
_AS_OPTIONS = {
    '.to(..., singular="nan")': "--singular nan",
    "Convert first, with .to(SParams).": "Use --to S, or write a .csv file.",
    "convert the first operand to one of these first": "choose one with --to",
    "Convert the first operand first, for example with": "Use",
    ".to(SParams)": "--to S",
    "Renormalize first, with .renormalize(50).": "Use --z0 50, or write a .csv file.",
    ".renormalize(50)": "--z0 50",
    "pw.align(a, b) or .interpolate(grid)": "--align",
    'version="2.0"': "--touchstone-version 2.0",
    'wave="traveling"': "--wave traveling",
    "call .single_ended()": "use --single-ended",
    "options=... in Python, --options on the command line": '--options "# MHz S MA R 50"',
    "Leave those points out, with .band() or .interpolate(grid),": "Write a .csv file,",
    " .band() leaves frequencies out.": "",
    " pw.connect and .terminate take any number.": "",
    " pw.connect wires single ports.": "",
}


class _Misuse(click.ClickException):
    exit_code = click.UsageError.exit_code


class Commands(click.Group):
    """A group whose commands fail without a traceback or a page of usage."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with _briefly():
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> object:
        with _briefly(), warnings.catch_warnings():
            warnings.simplefilter("always", PortwiseWarning)
            warnings.showwarning = lambda message, *_, **__: tell(f"Warning: {message}")
            return super().invoke(ctx)


def tell(text: str) -> None:
    """A line on standard error, over a progress bar if there is one."""
    clear = "\r\033[K" if sys.stderr.isatty() else ""
    click.echo(clear + printable(text), err=True)


def printable(text: str) -> str:
    """Text from a file, with escapes for what a terminal would act on."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def explained(error: BaseException, path: str | None = None) -> str:
    """What went wrong, naming `path` unless the error does."""
    text = str(error)
    if isinstance(error, OSError) and error.filename is not None:
        text = f"{error.filename}: {error.strerror}."
    elif isinstance(error, MemoryError):
        text = "There is not enough memory."
    for python, option in _AS_OPTIONS.items():
        text = text.replace(python, option)
    return text if path is None or text.startswith((f"{path}:", f"{path},")) else f"{path}: {text}"


@contextmanager
def _briefly() -> Iterator[None]:
    try:
        yield
    except click.exceptions.NoArgsIsHelpError:
        raise
    except click.UsageError as error:
        command = error.ctx.command_path if error.ctx else "portwise"
        message = " ".join(error.format_message().split())
        raise _Misuse(f"{message}\nTry '{command} --help'.") from None
    except FAILURES as error:
        if isinstance(error, OSError) and error.errno == errno.EPIPE:
            raise  # click ends quietly when the reader has had enough
        raise click.ClickException(printable(explained(error))) from None
