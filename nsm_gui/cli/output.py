"""Results go to standard output, and warnings to standard error."""

import json
import sys
from collections.abc import Iterable, Mapping, Sequence


def warn(warnings: Iterable[object]) -> None:
    for warning in warnings:
        print(f"warning: {warning}", file=sys.stderr)


def print_json(content: Mapping[str, object]) -> None:
    print(json.dumps(content, indent=2, ensure_ascii=False, allow_nan=False))


def print_table(rows: Sequence[Mapping[str, str]], text_columns: int) -> None:
    """Aligned columns, without those that are empty. The first few hold text, the rest numbers."""
    if not rows:
        return
    columns = []
    for position, heading in enumerate(rows[0]):
        cells = [row[heading] for row in rows]
        if any(cells):
            width = max(map(len, [heading, *cells]))
            pad = str.ljust if position < text_columns else str.rjust
            columns.append([pad(cell, width) for cell in (heading, *cells)])
    for line in zip(*columns, strict=True):
        print("  ".join(line).rstrip())
