"""Text that a spreadsheet would run as a formula travels with an apostrophe before it."""

import re

_LOOKS_LIKE_FORMULA = re.compile(r"'*[=+\-@]")


def protect_text(cell: str) -> str:
    return f"'{cell}" if _LOOKS_LIKE_FORMULA.match(cell) else cell


def unprotect_text(cell: str) -> str:
    return cell.removeprefix("'") if _LOOKS_LIKE_FORMULA.match(cell) else cell
