"""Text on its way to a path or an open file. A failure leaves an old file whole."""

import errno
import os
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, Protocol, TypeAlias, TypeVar, cast

_Text = TypeVar("_Text", str, bytes, contravariant=True)


class _Writable(Protocol[_Text]):
    def write(self, text: _Text, /) -> object: ...


Target: TypeAlias = str | os.PathLike[str] | _Writable[str] | _Writable[bytes]


def choice(name: str, given: object, choices: Iterable[str], error: type[Exception]) -> str:
    """The choice that was given, in any letter case."""
    for known in choices:
        if str(given).lower() == known.lower():
            return known
    raise error(f"{name} is {given!r}; it must be one of {', '.join(choices)}.")


def name_of(file: object) -> str:
    """The path of a file, or of an open one if it has any."""
    name = file if isinstance(file, str | os.PathLike) else getattr(file, "name", None)
    return os.fsdecode(name) if isinstance(name, str | bytes | os.PathLike) else "<stream>"


def write_text(target: Target, pieces: Iterable[bytes]) -> None:
    """Write pieces of UTF-8 to a path, or to an open text or binary file."""
    if isinstance(target, str | os.PathLike):
        with replacing(target) as stream:
            stream.writelines(pieces)
        return
    if not hasattr(target, "write"):
        raise TypeError(f"target must be a path or an open file, not {type(target).__name__}.")
    try:
        cast("_Writable[bytes]", target).write(b"")
    except TypeError:
        for piece in pieces:
            cast("_Writable[str]", target).write(piece.decode("utf-8-sig"))
    else:
        for piece in pieces:
            cast("_Writable[bytes]", target).write(piece)


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """A new file that takes the place of `path`, and its permissions, once it is complete."""
    given = Path(path)
    if given.exists() and not given.is_file():  # a pipe or a device cannot be replaced
        with given.open("wb") as stream:
            yield stream
        return
    target = Path(os.path.realpath(given))
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), str(given))
    draft = target.with_name(f".portwise-{os.urandom(8).hex()}.tmp")
    try:
        with draft.open("xb") as stream:
            if target.exists():
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            yield stream
        draft.replace(target)
    except BaseException as error:
        draft.unlink(missing_ok=True)
        if isinstance(error, OSError) and error.filename == str(draft):
            raise type(error)(error.errno, error.strerror, str(given)) from None
        raise
