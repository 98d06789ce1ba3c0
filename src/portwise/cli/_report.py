"""Errors and warnings as a line or two on standard error."""

import errno
import io
import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import click

from portwise import PortwiseError, PortwiseWarning, WayOut
from portwise.text import printable

FAILURES = PortwiseError, OSError, ImportError, MemoryError

# For each action of a way out: the option that does it, and the advice to use that.
OPTIONS = {
    "align": ("--align", "Use --align to put them on one grid."),
    "band": ("--band", "--band LOW HIGH leaves frequencies out."),
    "csv": ("--csv", "A .csv file holds it as it is."),
    "drop": ("--singular", "--singular drop leaves those points out."),
    "input_z0": ("--input-z0", "If you know the true reference, give it with --input-z0."),
    "linear": ("--method", "Use --method linear."),
    "method": ("--method", "--method {} follows a delay; else it takes a finer sweep."),
    "mixed_mode": ("--mixed-mode", 'Pair them with --mixed-mode, such as "1,3 2,4".'),
    "normalized": ("--unnormalized", "Use --unnormalized to read it as it stands."),
    "references": ("--references", "--references {} keeps those of S, as HFSS writes them."),
    "options": ("--options", "If the file has none, use --options {}."),
    "select": ("--ports", "--ports 1,2 picks two ports."),
    "single_ended": ("--single-ended", "Use --single-ended first."),
    "singular": (
        "--singular",
        "--singular {} gives NaN at just those points, and drop omits them.",
    ),
    "to": ("--to", "Use --to {}."),
    "version": ("--touchstone-version", "Use --touchstone-version {}."),
    "wave": ("--wave", "Use --wave {}."),
    "z0": ("--z0", "Use --z0 {}."),
}
_RUNNING, _FILE = "portwise.command", "portwise.file"


class _Misuse(click.ClickException):
    exit_code = click.UsageError.exit_code


class Commands(click.Group):
    """A group whose commands fail without a traceback or a page of usage."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        _secure_streams()
        with _briefly():
            return super().parse_args(ctx, args)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        command = ctx.meta[_RUNNING] = super().get_command(ctx, cmd_name)
        return command

    def invoke(self, ctx: click.Context) -> object:
        with _briefly(), warnings.catch_warnings():
            warnings.simplefilter("always", PortwiseWarning)
            warnings.showwarning = lambda message, *_, **__: tell(
                f"Warning: {explained(message, ctx.meta.get(_FILE))}"
            )
            try:
                return super().invoke(ctx)
            finally:
                _flush()


class _Closed(io.TextIOBase):
    def write(self, text: str) -> int:
        if text + "":  # not for the empty text, or the bytes, that find out what a stream takes
            raise OSError(errno.EBADF, "It is closed", "standard output")
        return 0


def _secure_streams() -> None:
    """Make the standard streams exist, and take any text."""
    sys.stdout, sys.stderr = sys.stdout or _Closed(), sys.stderr or io.StringIO()
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def _flush() -> None:
    """Fail now if the output cannot be written, and not once more as Python ends."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        raise


@contextmanager
def about(path: str) -> Iterator[None]:
    """Name a file in the warnings that do not do so themselves."""
    meta = click.get_current_context().meta
    meta[_FILE] = path
    try:
        yield
    finally:
        del meta[_FILE]


def tell(text: str) -> None:
    """A line on standard error, over a progress bar if there is one."""
    clear = "\r\033[K" if sys.stderr.isatty() else ""
    with suppress(OSError):  # a note that cannot be shown must not stop the work
        click.echo(clear + printable(text), err=True)


def advice(way: WayOut, command: click.Command) -> str:
    """A way out in the options of a command, or nothing if it has no option for that."""
    option, text = OPTIONS.get(way.action, ("", ""))
    value = f'"{way.value}"' if " " in way.value else way.value or "with one of these"
    return text.format(value) if any(option in p.opts for p in command.params) else ""


def explained(error: BaseException | str, path: str | None = None) -> str:
    """What went wrong and what to do about it, naming `path` unless the error does."""
    text = str(error)
    if isinstance(error, OSError) and error.filename is not None:
        text = f"{error.filename}: {error.strerror}."
    elif isinstance(error, MemoryError):
        text = "There is not enough memory."
    elif isinstance(error, PortwiseError | PortwiseWarning):
        command = click.get_current_context().meta[_RUNNING]
        text = " ".join(filter(None, [error.cause, *(advice(x, command) for x in error.ways_out)]))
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
