"""Numbers as people type and read them, whatever the computer's locale."""

import math
import re

from nsm_gui.core.errors import InputError
from nsm_gui.core.notation import quoted

_DECIMAL = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?", re.ASCII)
_COMMA_OR_GROUPING = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")


def parse_number(typed: str) -> float:
    """Read a number with a decimal point or comma. ``1,250`` could be either, and is refused."""
    cleaned = typed.strip().replace("−", "-")
    if not _DECIMAL.fullmatch(cleaned):
        raise InputError(f"{quoted(typed)} is not a number")
    if _COMMA_OR_GROUPING.fullmatch(cleaned):
        whole, decimal = cleaned.replace(",", ""), cleaned.replace(",", ".")
        raise InputError(f"{quoted(typed)} could mean {whole} or {decimal}; write one of those")
    number = float(cleaned.replace(",", "."))
    if not math.isfinite(number):
        raise InputError(f"{quoted(typed)} is too large")
    return number


def parse_whole_number(typed: str) -> int:
    """Read a count, which may be written as 1e6."""
    if re.fullmatch(r"[0-9]{1,30}", typed.strip()):
        return int(typed)
    number = parse_number(typed)
    if not number.is_integer():
        raise InputError(f"{quoted(typed)} is not a whole number")
    return int(number)


def format_number(number: float) -> str:
    """The shortest digits that read back as the same number; nothing for a missing one."""
    return "" if math.isnan(number) else repr(float(number)).removesuffix(".0")


def format_factor(value: float) -> str:
    """Three decimals, or three significant digits for a value too small to show in them."""
    return f"{value:.3f}" if abs(value) >= 0.1 else f"{value:#.3g}"


def significant(value: float, digits: int = 4, *, zeros: bool = False) -> str:
    """Rounded, but with every digit before the point, and a power of ten only for extremes."""
    if 10 ** (digits - 1) <= abs(value) < 1e9:
        return f"{value:.0f}"
    return f"{value:{'#' * zeros}.{digits}g}".removesuffix(".")


def rounded_up(value: float, decimals: int) -> str:
    """For what must not look smaller than it is, such as a utilisation or a required length."""
    return f"{math.ceil(round(value * 10**decimals, 6)) / 10**decimals:.{decimals}f}"
