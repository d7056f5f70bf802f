"""Results go to standard output, and warnings to standard error."""

import json
import sys
from collections.abc import Iterable, Mapping


def warn(warnings: Iterable[object]) -> None:
    for warning in warnings:
        print(f"warning: {warning}", file=sys.stderr)


def print_json(content: Mapping[str, object]) -> None:
    print(json.dumps(content, indent=2, ensure_ascii=False, allow_nan=False))
