"""Integers to text and back at any length: `int` and `str` refuse past 4,300 digits."""

LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")

_DIGITS = 600  # below the lowest limit that Python lets a user set
_SHORT = 10**_DIGITS


def read_int(digits: str) -> int:
    """The value of a run of decimal digits.

    >>> read_int("1" + "0" * 9000) == 10**9000
    True
    """
    if len(digits) <= _DIGITS:
        return int(digits)
    half = len(digits) // 2
    scale: int = 10**half
    return read_int(digits[:-half]) * scale + read_int(digits[-half:])


def show_int(n: int) -> str:
    """
    >>> len(show_int(-(10**9000)))
    9002
    """
    if n < 0:
        return "-" + show_int(-n)
    if n < _SHORT:
        return str(int(n))
    half = n.bit_length() * 3 // 20
    high, low = divmod(n, 10**half)
    return show_int(high) + show_int(low).zfill(half)


def show_value(value: int) -> str:
    """An integer, or a Boolean as the languages write it."""
    return str(value).lower() if isinstance(value, bool) else show_int(value)


def safe_repr(value: object) -> str:
    return show_int(value) if type(value) is int else repr(value)


def count(n: int, noun: str) -> str:
    """
    >>> count(1, "step"), count(2000, "step")
    ('1 step', '2,000 steps')
    """
    return f"{n:,} {noun}{'' if n == 1 else 's'}"


def digest(key: object, n: int) -> int:
    """Hashing a long number takes longer than adding to it, so only its end is hashed."""
    return hash(
        (key, n, n < -1) if n.bit_length() < 4096 else (key, n.bit_length(), n & 0xFFFFFFFF)
    )
