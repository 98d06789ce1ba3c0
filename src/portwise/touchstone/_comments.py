"""Comments, and the facts that travel in them: port names, port impedances, the wave definition.

Text that a Touchstone comment cannot hold is written with backslash escapes, after a first
comment that says so. ``\\&`` stands for nothing, and keeps a comment from being read as a fact.
"""

from __future__ import annotations

import json
import re
import sys
from collections.abc import Iterator, Sequence

from .._algebra.basis import DEFINITIONS
from .._model.ports import Port, arguments
from ._text import decoded

_ESCAPES_ON = "portwise: the comments below use backslash escapes"
_PORTS = "portwise ports: "
_WAVES = "|".join(DEFINITIONS)

_NAME = re.compile(r"port\s*\[\s*(\d{1,9})\s*\]\s*=\s*(.*)", re.IGNORECASE)
_WAVE = re.compile(rf"S-parameter uses the ({_WAVES}) definition", re.IGNORECASE)
_WAVE_IN_PROSE = re.compile(rf"\b({_WAVES})(?:[- ]waves?)? definition", re.IGNORECASE)
_IMPEDANCE = re.compile(r"port\s+impedances?[\s!:=]*([-+.\d].*|nan\b.*|)", re.IGNORECASE)
_ONLY_NUMBERS = re.compile(r"[-+.,\d][-+.,\deE\s]*")
# Wider than what we read as a fact: other readers go by a comment's first word.
_LIKE_A_FACT = re.compile(
    r"port\s*\[|port\s+impedance|gamma|portwise(?: ports)?:|s-parameter uses the", re.IGNORECASE
)
_ESCAPE = re.compile(r"\\(x[0-9a-f]{2}|u[0-9a-f]{4}|U[0-9a-f]{8}|[\\&nrt])")
_SHORT_ESCAPES = {"\\": "\\", "&": "", "n": "\n", "r": "\r", "t": "\t"}
_PLAIN = re.compile(r"[\t -~]*")


class Comments:
    """A file's comments. Each `take_` method removes those that state its fact."""

    def __init__(self) -> None:
        self._texts: dict[int, str] = {}
        self._escaped_from = sys.maxsize

    def add(self, comment: bytes, line: int) -> None:
        text = decoded(comment).strip()
        if text == _ESCAPES_ON:
            self._escaped_from = min(line, self._escaped_from)
        else:
            self._texts[line] = f"{self._texts[line]} {text}" if line in self._texts else text

    def rest(self) -> list[str]:
        """The comments that are left."""
        return [self._unescaped(self._texts[line], line) for line in sorted(self._texts)]

    def take_names(self, nports: int) -> list[str]:
        """The name of each single-ended port, "" where it has none."""
        names: dict[int, str] = {}
        for line, match in self._matching(_NAME):
            name = self._unescaped(match[2], line)
            if 1 <= int(match[1]) <= nports and names.setdefault(int(match[1]), name) == name:
                del self._texts[line]
        return [names.get(port, "") for port in range(1, nports + 1)]

    def take_ports(self, nports: int) -> list[Port] | None:
        """The ports, if they were written out because the format cannot describe them."""
        for line, match in self._matching(re.compile(f"{_PORTS}(.*)")):
            try:
                ports = [Port(*facts) for facts in json.loads(match[1])]
            except (TypeError, ValueError, RecursionError):
                continue
            if len(ports) == nports:
                del self._texts[line]
                return ports
        return None

    def take_wave(self, *, from_prose: bool) -> str | None:
        """The wave definition, if a comment names one."""
        for line, match in self._matching(_WAVE):
            del self._texts[line]
            return match[1].lower()
        found = filter(None, map(_WAVE_IN_PROSE.search, self._texts.values() if from_prose else ()))
        return next((match[1].lower() for match in found), None)

    def take_impedances(self, first_line: int) -> list[tuple[int, list[str]]]:
        """The numbers of each Port Impedance comment from a line on, by line, with its line."""
        blocks = []
        for line, match in self._matching(_IMPEDANCE):
            if line >= first_line:
                rows = [match[1]]
                del self._texts[line]
                while _ONLY_NUMBERS.fullmatch(self._texts.get(line + len(rows), "")):
                    rows.append(self._texts.pop(line + len(rows)))
                blocks.append((line, rows))
        return blocks

    def stray_impedance(self) -> int | None:
        """The line of a Port Impedance comment with pairs of numbers that belongs to no record."""
        for line, match in self._matching(_IMPEDANCE):
            if _ONLY_NUMBERS.fullmatch(match[1]) and len(match[1].split()) > 1:
                return line
        return None

    def _matching(self, pattern: re.Pattern[str]) -> list[tuple[int, re.Match[str]]]:
        found = zip(self._texts, map(pattern.fullmatch, self._texts.values()), strict=True)
        return [(line, match) for line, match in found if match]

    def _unescaped(self, text: str, line: int) -> str:
        return _ESCAPE.sub(_character, text) if line > self._escaped_from else text


def comment_lines(
    comments: Sequence[str], names: Sequence[str], ports: Sequence[Port] | None, wave: str
) -> Iterator[str]:
    """The ASCII lines that `Comments` reads back as these facts."""
    escaping = any(map(_LIKE_A_FACT.match, comments)) or not all(
        _PLAIN.fullmatch(text) and text == text.strip() for text in (*comments, *names)
    )

    def written(text: str) -> str:
        if not escaping:
            return text
        return re.sub(r"^ | $", r"\\x20", text.encode("unicode_escape").decode("ascii"))

    if escaping:
        yield f"! {_ESCAPES_ON}"
    for comment in comments:
        guard = "\\&" if _LIKE_A_FACT.match(comment) else ""
        yield f"! {guard}{written(comment)}".rstrip()
    if wave != "power":
        yield f"! S-parameter uses the {wave} definition"
    for number, name in enumerate(names, start=1):
        if name:
            yield f"! Port[{number}] = {written(name)}"
    if ports is not None:
        yield f"! {_PORTS}{json.dumps([arguments(port) for port in ports])}"


def _character(escape: re.Match[str]) -> str:
    if escape[1] in _SHORT_ESCAPES:
        return _SHORT_ESCAPES[escape[1]]
    code = int(escape[1][1:], 16)
    return chr(code) if code <= sys.maxunicode else escape[0]
