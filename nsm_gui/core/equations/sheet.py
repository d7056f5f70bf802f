"""A calculation: steps that define each symbol once, worked out over arrays on demand."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from nsm_gui.core.equations.evaluation import Values
from nsm_gui.core.equations.roots import bracketed_root
from nsm_gui.core.equations.steps import Solve, Step
from nsm_gui.core.equations.trees import Replacements

Limits = Mapping[str, tuple[Any, Any]]
"""The least and the greatest value that a symbol may take."""

_NEAR_ZERO = 1e-9


class Sheet:
    def __init__(self, steps: Iterable[Step]) -> None:
        """A step may be listed twice. Two steps may not share a symbol."""
        self.steps: dict[str, Step] = {}
        for step in steps:
            if self.steps.setdefault(step.symbol, step) is not step:
                raise ValueError(f"The symbol {step.symbol} is defined twice.")

    def __iter__(self) -> Iterator[Step]:
        return iter(self.steps.values())

    def __contains__(self, symbol: str) -> bool:
        return symbol in self.steps

    @property
    def result(self) -> str:
        return next(reversed(self.steps))

    def behind(self, *symbols: str) -> set[str]:
        """These symbols, and all that they can depend on."""
        found, waiting = set(), list(symbols)
        while waiting:
            if (symbol := waiting.pop()) not in found:
                found.add(symbol)
                waiting += self.steps[symbol].reads if symbol in self.steps else ()
        return found

    def after(self, *symbols: str) -> set[str]:
        """All that can depend on these symbols."""
        found, waiting = set(), list(symbols)
        while waiting:
            for reader in self._readers.get(waiting.pop(), ()):
                if reader not in found:
                    found.add(reader)
                    waiting.append(reader)
        return found

    @cached_property
    def _readers(self) -> dict[str, list[str]]:
        readers: dict[str, list[str]] = {}
        for step in self:
            for symbol in step.reads:
                readers.setdefault(symbol, []).append(step.symbol)
        return readers

    def inputs(self, *symbols: str) -> set[str]:
        return self.behind(*symbols) - self.steps.keys()

    def up_to(self, symbol: str) -> "Sheet":
        """Only the steps that this symbol needs, with its own last."""
        needed = self.behind(symbol) - {symbol}
        return Sheet([*(step for step in self if step.symbol in needed), self.steps[symbol]])

    def reading(self, replacements: Replacements) -> "Sheet":
        return Sheet(step.reading(replacements) for step in self)

    def renamed(self, names: Mapping[str, str]) -> "Sheet":
        return Sheet(
            replace(step, symbol=names[step.symbol]) if step.symbol in names else step
            for step in self.reading(names)
        )

    def work(self, known: Values, limits: Limits | None = None) -> "Terms":
        """A known value takes the place of its step."""
        return Terms(self, known, limits or {})


class Terms(dict[str, Any]):
    """The value of each symbol, computed when it is first asked for.

    Where a formula has no value the result is NaN, so read it under ``np.errstate``.
    """

    def __init__(self, sheet: Sheet, known: Values, limits: Limits) -> None:
        self._sheet, self._limits = sheet, limits
        for symbol, value in known.items():
            value = np.float64(value) if type(value) in (int, float) else value
            self[symbol] = np.clip(value, *limits[symbol]) if symbol in limits else value

    def __missing__(self, symbol: str) -> Any:
        step = self._sheet.steps[symbol]
        value = self._root(step) if type(step) is Solve else step.compute(self)
        if symbol in self._limits:
            value = np.clip(value, *self._limits[symbol])
        self[symbol] = value
        return value

    def _root(self, step: Solve) -> Any:
        sheet = self._sheet
        moving = sheet.after(step.symbol) & sheet.behind(step.symbol)
        read = {name for one in moving for name in sheet.steps[one].reads}
        fixed = {name: self[name] for name in read - moving}

        def surplus(trial: Any) -> Any:
            return step.compute(sheet.work({**fixed, step.symbol: trial}))

        with np.errstate(all="ignore"):  # a step may have a pole at the end of the bracket
            return bracketed_root(surplus, _NEAR_ZERO * fixed[step.upper], fixed[step.upper])
