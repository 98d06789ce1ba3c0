"""Values as engineers type them, such as "2.4G", "1.2pf" and "4k7", for a known dimension."""

import re

# For each unit: how it may be typed, in any letter case, and pint's name for it.
_UNITS = {
    "Hz": ("hz", "Hz"),
    "ohm": ("ohms?|r|ω", "ohm"),
    "H": ("h", "H"),
    "F": ("f", "F"),
    "S": ("s|mhos?", "S"),
    "s": ("s|sec", "s"),
    "m": ("m", "m"),
    "K": ("k", "K"),
    "dB": ("db", "dB"),
    "Np": ("db", "dB"),
    "degree": ("deg|degrees?", "degree"),
    "": ("(?!)", ""),
}
_PREFIXES = {
    "f": -15,
    "p": -12,
    "n": -9,
    "u": -6,
    "µ": -6,
    "μ": -6,
    "m": -3,
    "k": 3,
    "meg": 6,
    "g": 9,
    "t": 12,
}
_SYMBOLS = {-15: "f", -12: "p", -9: "n", -6: "u", -3: "m", 0: "", 3: "k", 6: "M", 9: "G", 12: "T"}
_PREFIX = "|".join(sorted(_PREFIXES, key=len, reverse=True))


def readings(number: str, given: str, unit: str, *, spaced: bool) -> list[tuple[str, int, str]]:
    """Each thing that a number and what follows it may mean: a number, a power of ten, a unit."""
    (wanted, per, _), (own, slash, below) = unit.partition("/"), given.partition("/")
    if wanted not in _UNITS or (slash and not per):
        return []
    typed, name = _UNITS[wanted]
    name += f"/{below.strip().lower()}" if slash else ""
    own = own.strip()
    if match := re.fullmatch(rf"({_PREFIX}|r)(\d+)\s*({typed})?", own, re.IGNORECASE):
        if spaced or not re.fullmatch(r"[-+]?\d+", number):
            return []
        number, own = f"{number}.{match[2]}", match[1] + (match[3] or "")
    found = (
        [0]
        if re.fullmatch(f"(?:{typed}){{1,2}}" if wanted == "ohm" else typed, own, re.IGNORECASE)
        else []
    )
    if name not in ("dB", "degree") and (
        match := re.fullmatch(rf"({_PREFIX})\s?({typed})?", own, re.IGNORECASE)
    ):
        found += _powers(match[1], bool(match[2]), wanted, spaced=spaced)
    return [(number, power, name) for power in found]


def spelled_out(number: str, power: int, unit: str) -> str:
    """A reading, in words that have only one."""
    return f"{number} {_SYMBOLS[power]}{unit}" if unit else f"{number}e{power}"


def _powers(prefix: str, has_unit: bool, unit: str, *, spaced: bool) -> list[int]:
    """To SPICE an M is milli, and in "mhz" an m is mega."""
    if prefix == "m" and unit == "Hz":
        return [6] if has_unit else [6, -3]
    if prefix == "M":
        return [6] if unit in ("Hz", "ohm", "") else [-3, 6]
    # Alone, these are more likely a unit of the wrong kind: farad, metre, newton, tesla, gram.
    if not has_unit and (prefix == "F" or (spaced and prefix in ("m", "N", "T", "P", "t", "g"))):
        return []
    return [_PREFIXES[prefix.lower()]]
