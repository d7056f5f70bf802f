"""Gives each column of the sheet its field."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from nsm_gui.core.errors import InputError
from nsm_gui.core.notation import listing, quoted
from nsm_gui.core.specimens.comparison import COMPARISON
from nsm_gui.core.specimens.kind import Field, Kind
from nsm_gui.core.specimens.kinds import KINDS
from nsm_gui.core.specimens.shear import SCHEME
from nsm_gui.core.specimens.spelling import is_one_of, keys
from nsm_gui.core.specimens.units import MPA, Unit, find_unit
from nsm_gui.files.importing.choices import KEEP, ColumnChoice
from nsm_gui.files.importing.headers import KEPT_SUFFIX, Header, suits
from nsm_gui.files.importing.phrases import Likeness, likeness
from nsm_gui.files.importing.problems import Offer, Problem
from nsm_gui.files.importing.results import is_same_quantity, may_be_the_result
from nsm_gui.files.importing.samples import Sample

USE = Field("use", "Whether the specimen is used", title="Use", optional=True)
PLIES = Field("plies", "Number of plies, multiplied into tf", numeric=True, lowest="zero")


@dataclass(frozen=True)
class ColumnPlan:
    sample: Sample
    field: Field | None = None
    """None keeps it as a column of the user's own."""
    chosen: bool = False
    unit: Unit | None = None
    """The unit that the user chose; after reading, the unit that was used."""

    @property
    def column(self) -> int:
        return self.sample.column

    @property
    def header(self) -> Header:
        return self.sample.header

    @property
    def place(self) -> str:
        return self.sample.place


@dataclass(frozen=True)
class Mapped:
    """The sheet's columns as fields of one kind."""

    kind: Kind
    plans: tuple[ColumnPlan, ...]
    problems: tuple[Problem, ...]
    undecided: tuple[Field, ...]
    """Fields with several columns, of which the user must choose one."""
    is_export: bool
    """It has every header that the app writes for this kind."""

    @property
    def fields(self) -> set[str]:
        return {f.name for f in (*self.undecided, *(p.field for p in self.plans if p.field))}

    @property
    def unused(self) -> list[Sample]:
        return [plan.sample for plan in self.plans if not (plan.field or plan.chosen)]

    def plan_of(self, name: str) -> ColumnPlan | None:
        return next((p for p in self.plans if p.field and p.field.name == name), None)

    def offer(self, label: str, *columns: ColumnChoice) -> Offer:
        return Offer(label, {"kind": self.kind.id}, columns)


def mappable_fields(kind: Kind) -> dict[str, Field]:
    has_plies = any(field.name == "tf" for field in kind.fields)
    return {field.name: field for field in (*kind.fields, USE, *[PLIES] * has_plies)}


def map_columns(samples: Sequence[Sample], kind: Kind, chosen: Sequence[ColumnChoice]) -> Mapped:
    plans = {sample.column: ColumnPlan(sample) for sample in samples}
    for choice in chosen:
        sample = find_column(samples, choice.column)
        if plans[sample.column].chosen:
            raise InputError(f"The {sample.place} is given more than one field.")
        field = _find_field(kind, choice.field)
        plans[sample.column] = ColumnPlan(sample, field, True, _find_unit(choice, field))
    mapper = _Mapper(kind, plans)
    mapper.map_by_name()
    mapper.map_by_likeness()
    mapper.map_late_fields()
    mapper.doubt_the_result()
    mapper.name_the_losers()
    return mapper.mapped()


class _Mapper:
    """Names that only one field has come first, then vague ones, then phrases."""

    def __init__(self, kind: Kind, plans: dict[int, ColumnPlan]) -> None:
        self._kind, self._plans = kind, plans
        self._problems: list[Problem] = []
        self._candidates: dict[Field, list[Sample]] = {}
        self._undecided: dict[Field, list[Sample]] = {}
        self._ceded: dict[Field, Sample] = {}
        headers = [plan.header for plan in plans.values()]
        self._is_export = all(
            any(_is_ours(header, field) for header in headers)
            for field in kind.fields
            if not field.optional
        )

    def mapped(self) -> Mapped:
        plans, problems = tuple(self._plans.values()), tuple(self._problems)
        return Mapped(self._kind, plans, problems, tuple(self._undecided), self._is_export)

    def map_by_name(self) -> None:
        free = self._free()
        matches = [(sample, sample.header.match(self._kind)) for sample in free]
        for field in self._kind.fields:
            named = [(sample, m.vague) for sample, m in matches if m and m.field is field]
            self._candidates[field] = [sample for sample, _ in named]
            clear = [sample for sample, vague in named if not vague]
            self._give(field, clear or self._candidates[field][: None if field.numeric else 1])
        self._give(USE, [s for s in free if is_one_of(s.header.text, (USE.name,))])

    def map_by_likeness(self) -> None:
        for field, sample in self._ceded.items():
            if not self._has(field):
                self._give(field, [sample])
        # A column goes to the field that it is like, only if it is like no other that is missing.
        free = self._free()
        alike = {f: [s for s in free if is_like(s, f, self._kind)] for f in self._kind.fields}
        missing = [field for field in alike if not self._has(field)]
        for field, samples in alike.items():
            self._candidates[field] += [s for s in samples if s not in self._candidates[field]]
            own = [s for s in samples if sum(s in alike[other] for other in missing) == 1]
            if field in missing and own:
                self._give(field, own if field.numeric else own[:1])

    def map_late_fields(self) -> None:
        """Only where that raises no question, so a file that opened before opens still."""
        for field in self._kind.fields:
            if field.is_late and not (self._is_export or self._has(field)):
                self._give(field, [s for s in self._free() if _is_plainly(s, field)][:1])

    def doubt_the_result(self) -> None:
        field = self._kind.measured_field
        won = next((plan for plan in self._plans.values() if plan.field is field), None)
        if won is None or won.chosen:
            return
        rivals = [s for s in self._free() if may_be_the_result(s, won.sample, field)]
        self._candidates[field] += [s for s in rivals if s not in self._candidates[field]]
        same = [sample for sample in rivals if is_same_quantity(sample, won.sample, field)]
        if same and not self._is_export:
            self._plans[won.column] = replace(won, field=None)
            self._ask(field, [*same, won.sample])

    def name_the_losers(self) -> None:
        for field, samples in self._candidates.items():
            won = [plan for plan in self._plans.values() if plan.field is field]
            lost = [
                sample
                for sample in samples
                if sample not in (plan.sample for plan in won)
                and not self._plans[sample.column].chosen
                and self._plans[sample.column].field is None
                and sample.words
            ]
            if len(won) != 1 or won[0].chosen or not lost:
                continue
            others = listing([sample.place for sample in lost], "or")
            offers = tuple(self._offer(field, sample) for sample in lost[:2])
            option = ColumnChoice.of(lost[0].column, field.name).option
            message = f"{field.name} was read from {won[0].place}, though {others} could be it too."
            self._problems.append(Problem("note", message, option, offers=offers))

    def _free(self) -> list[Sample]:
        disputed = [sample for samples in self._undecided.values() for sample in samples]
        plans = self._plans.values()
        return [p.sample for p in plans if not (p.field or p.chosen or p.sample in disputed)]

    def _has(self, field: Field) -> bool:
        return field in self._undecided or any(p.field is field for p in self._plans.values())

    def _offer(self, field: Field, sample: Sample) -> Offer:
        choice = ColumnChoice.of(sample.column, field.name)
        name = quoted(sample.header.text, 20) if sample.header.text else sample.place
        return Offer(f"{field.name} from {name}", {"kind": self._kind.id}, (choice,))

    def _give(self, field: Field, samples: list[Sample]) -> None:
        taken = [plan.sample for plan in self._plans.values() if plan.field is field]
        if len(taken) == 1:
            return
        samples = taken or (samples if field.repeatable else self._narrowed(field, samples))
        if len(samples) > 1 and not field.repeatable:
            self._ask(field, samples, can_offer=not taken)
            return
        for sample in samples:
            self._plans[sample.column] = replace(self._plans[sample.column], field=field)

    def _ask(self, field: Field, samples: list[Sample], can_offer: bool = True) -> None:
        rivals = listing([sample.place for sample in samples])
        message = f"There is more than one candidate for {field.name}: {rivals}. Choose one."
        option = ", ".join(ColumnChoice.of(s.column, field.name).option for s in samples[:3])
        offers = tuple(self._offer(field, sample) for sample in samples[:3] if can_offer)
        self._problems.append(Problem("question", message, option, offers=offers))
        self._undecided[field] = samples

    def _narrowed(self, field: Field, samples: list[Sample]) -> list[Sample]:
        """Of several columns with one field's name, the one that something else speaks for."""
        if len(samples) < 2:
            return samples
        ours = [s for s in samples if self._is_export and _is_ours(s.header, field)]
        one_name = len({keys(sample.header.name) for sample in samples}) == 1
        exact = [s for s in samples if one_name and _has_exact_case(s.header, field)]
        # Odd values rule out an input, but not the result, and neither does odd writing.
        by_size = field.numeric and field.name != self._kind.measured
        fitting = [
            s for s in samples if s.words and not (by_size and s.is_numeric and not s.fits(field))
        ]
        for decided in (ours, exact):
            if len(decided) == 1:
                return decided
        return self._after_ceding(samples) or (fitting if len(fitting) == 1 else samples)

    def _after_ceding(self, samples: list[Sample]) -> list[Sample]:
        """The others, if one has a symbol that a field without a column also goes by."""
        matches = (plan.header.match(self._kind) for plan in self._plans.values())
        named = {"", *(match.field.name for match in matches if match)}
        for other in self._kind.fields:
            shared = [s for s in samples if is_one_of(s.header.name, other.rival_spellings)]
            is_wanted = other.companion in named and other.name not in named
            if len(shared) == 1 and is_wanted and shared[0].fits(other):
                self._ceded[other] = shared[0]
                return [sample for sample in samples if sample not in shared]
        return []


def _is_ours(header: Header, field: Field) -> bool:
    return (header.without_unit if field.any_unit else header.text) == field.header


def _has_exact_case(header: Header, field: Field) -> bool:
    def letters(name: str) -> str:
        return re.sub(r"[\W_]", "", name)

    spellings = (field.name, *field.spellings, *field.vague_spellings)
    return len(header.name) < 6 and letters(header.name) in map(letters, spellings)


def _is_plainly(sample: Sample, field: Field) -> bool:
    if sample.header.text.endswith(KEPT_SUFFIX) or not sample.fits(field):
        return False
    named = is_one_of(sample.header.name, (field.name, *field.spellings))
    if field.numeric:
        return named and sample.share_of_numbers == 1
    readable = field.interpret and None not in map(field.interpret, set(sample.words))
    return bool(readable) and (named or likeness(sample.header, SCHEME) is Likeness.NAME)


def is_like(sample: Sample, field: Field, kind: Kind) -> bool:
    if field.is_late:
        return False
    found = likeness(sample.header, field)
    if sample.header.text.endswith(KEPT_SUFFIX):
        return False
    if not field.numeric:
        if field.choices or field.usual_words:
            return (bool(found) and sample.fits(field)) or sample.speaks_for_itself(field)
        return found is Likeness.NAME and sample.fits(field)
    if kind is COMPARISON and field.name == kind.measured and found is not Likeness.NAME:
        return any(_is_result(sample, other) for other in KINDS.values()) and sample.fits(field)
    # Without a unit, a bond strength is more often a stress than a force.
    is_stress = field.unit is None or field.unit.dimension == MPA.dimension
    doubtful = not (is_stress or sample.unit(field)) and "strength" in sample.header.name.lower()
    return found is Likeness.NAME and not doubtful and sample.fits(field)


def _is_result(sample: Sample, kind: Kind) -> bool:
    match = sample.header.match(kind)
    if not match or match.field.name != kind.measured:
        return False
    unit = sample.unit(match.field)
    if not match.vague or (isinstance(unit, Unit) and suits(unit, match.field)):
        return True
    # P is a load, and p often a ratio.
    return not unit and _has_exact_case(sample.header, match.field)


def find_column(samples: Sequence[Sample], wanted: str) -> Sample:
    if wanted.startswith("#") and wanted[1:].isdecimal():
        for sample in samples:
            if wanted[1:].lstrip("0") == str(sample.column + 1):
                return sample
        raise InputError(f"The table has no column {wanted[:20]}.")
    for same in (
        lambda header: header.text == wanted.strip(),
        lambda header: header.without_unit == wanted.strip(),
        lambda header: keys(header.text) & keys(wanted),
        lambda header: keys(header.without_unit) & keys(wanted),
    ):
        found = [sample for sample in samples if same(sample.header)]
        if len(found) == 1:
            return found[0]
        if found:
            numbers = listing([f"#{sample.column + 1}" for sample in found], "or")
            raise InputError(f"Several columns are called {quoted(wanted)}. Use {numbers}.")
    known = ", ".join(quoted(sample.header.text, 30) for sample in samples[:30])
    raise InputError(f"No column is called {quoted(wanted)}. The headers are {known}.")


def _find_field(kind: Kind, name: str) -> Field | None:
    fields = mappable_fields(kind)
    if name != KEEP and name not in fields:
        raise InputError(
            f"{kind.id} has no field {quoted(name)}. Use {listing(list(fields), 'or')}."
        )
    return fields.get(name)


def _find_unit(choice: ColumnChoice, field: Field | None) -> Unit | None:
    if not choice.unit:
        return None
    unit = find_unit(choice.unit)
    if not (field and unit and suits(unit, field)):
        raise InputError(f"{quoted(choice.unit)} is not a unit for {choice.field}.")
    return unit
