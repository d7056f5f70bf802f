"""The failure modes to which one model or limit state is restricted, and can be."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from nsm_gui.core.calibration.results import Calibration
from nsm_gui.core.calibration.sample import MIN_SPECIMENS, select_sample
from nsm_gui.core.calibration.settings import Settings
from nsm_gui.core.notation import listing, one_line, quoted
from nsm_gui.core.provisions.limit_state import LimitState, Model
from nsm_gui.core.specimens.kind import Choice
from nsm_gui.core.specimens.modes import MOST_MODES, mode_field, modes_of
from nsm_gui.core.specimens.table import SpecimenTable


def only(codes: Collection[str]) -> str:
    return f"Only {one_line(', '.join(codes))}"


def described_modes(calibration: Calibration, names: Collection[str]) -> dict[str, tuple[str, ...]]:
    """By limit state, without those that these modes would leave too few tests for a factor."""
    found, table = {}, calibration.table
    for result in (one for one in calibration.limit_states if one.limit_state.id in names):
        state, rows = result.limit_state, result.sample.rows
        modes = tuple(code for code in state.describes if code in state.only_modes)
        if not modes:
            modes = state.describes
            if state.only_modes:  # the sample has none of the tests that would come back
                rows = select_sample(table, replace(state, only_modes=modes)).rows
        if sum(table.rows_by_mode[code][rows].sum() for code in modes) >= MIN_SPECIMENS:
            found[state.id] = modes
    return found


@dataclass(frozen=True, eq=False)
class Restriction:
    table: SpecimenTable
    settings: Settings
    name: str
    """The id of a model or of a limit state."""

    @cached_property
    def _found(self) -> tuple[Model, LimitState]:
        models = replace(self.settings, modes={}).catalogue(self.table).models
        states = ((m, one) for m in models for one in (m.prediction, *m.separate_limit_states))
        return next((model, state) for model, state in states if state.id == self.name)

    @property
    def state(self) -> LimitState:
        """As it is without any restriction."""
        return self._found[1]

    @property
    def of_the_model(self) -> "Restriction | None":
        """For a limit state, that of the model which it belongs to."""
        model = self._found[0]
        return None if model.id == self.name else replace(self, name=model.id)

    @property
    def own(self) -> tuple[str, ...]:
        return self.settings.modes.get(self.name, ())

    @property
    def inherited(self) -> tuple[str, ...]:
        return whole.own if (whole := self.of_the_model) else ()

    @property
    def in_force(self) -> tuple[str, ...]:
        return self.own or self.inherited

    @cached_property
    def choices(self) -> tuple[Choice, ...]:
        """The table's modes, and those that are in force though no row has them any more."""
        choices = modes_of(self.table)
        gone = sorted(set(self.in_force) - {choice.code for choice in choices})
        return (*choices, *map(Choice, gone))

    @cached_property
    def counts(self) -> dict[str, int]:
        """Of ticked rows, by mode."""
        field = mode_field(self.table.fields)
        cells = self.table.columns[field.name][self.table.used] if field else np.empty(0, object)
        return {choice.code: int(np.count_nonzero(cells == choice.code)) for choice in self.choices}

    @property
    def takes(self) -> tuple[str, ...]:
        """The modes that there is to choose from. A refit takes those that it was fitted to."""
        limits = [modes for modes in (self.state.modes, self.state.only_modes) if modes]
        return tuple(c.code for c in self.choices if all(c.code in modes for modes in limits))

    @property
    def described(self) -> tuple[str, ...]:
        """Empty if that is not known."""
        described = self.state.describes or self.state.modes
        return tuple(code for code in self.takes if code in described)

    @property
    def why_impossible(self) -> str:
        if self.in_force or any(self.counts.values()):
            return ""
        field = mode_field(self.table.fields)
        if field is None:
            return "This table has no column of failure modes. Import it with one headed “Mode”."
        column = quoted(field.title or field.name)
        if self.choices or self.table.is_empty(field):
            return f"No ticked row has a failure mode. Fill in the column {column}."
        return f"The column {column} holds no modes, or more than {MOST_MODES} different ones."

    def choosing(self, codes: Collection[str]) -> Settings:
        """A choice that says nothing new is not kept."""
        usual = set(self.inherited or self.takes).intersection(self.takes)
        return self.settings.with_modes(self.name, () if set(codes) == usual else codes)

    def in_words(self) -> Iterator[str]:
        """What holds for it, and for its limit states."""
        model, whole = self._found[0], self.of_the_model
        if self.own:
            other = (
                f", in place of the choice for {whole.state.name}" if whole and whole.own else ""
            )
            yield f"To mode {listing(self.own, 'or')}{other}."
        elif whole and whole.own:
            yield f"To mode {listing(whole.own, 'or')}, as the whole model {whole.state.name} is."
        for state in () if whole else model.separate_limit_states:
            if codes := self.settings.modes.get(state.id):
                yield f"{state.name} has a choice of its own: mode {listing(codes, 'or')}."
            elif self.own:
                yield f"So is {state.name}."
