"""Columns that look like the answer where a default would otherwise be applied."""

import re
from collections.abc import Iterator

import numpy as np

from nsm_gui.core.notation import listing
from nsm_gui.core.specimens.kind import Field
from nsm_gui.core.specimens.spelling import is_one_of, keys, words_of
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.core.specimens.units import DEGREE
from nsm_gui.files.importing.choices import KEEP, ColumnChoice
from nsm_gui.files.importing.headers import KEPT_SUFFIX, MULTIPLIED_SUFFIX, Header
from nsm_gui.files.importing.mapping import PLIES, ColumnPlan, Mapped
from nsm_gui.files.importing.phrases import Likeness, likeness
from nsm_gui.files.importing.problems import Level, Problem, sentence
from nsm_gui.files.importing.samples import Sample, is_usual, typical_value

_PLY_WORDS = re.compile(
    r"\b(layer|ply|plie|nlayer|nplie|lagen|camada|capa|strati|couche|warstw)\b|层数"
)
_PLY_SYMBOLS = ("n", "nf", "np", "nl", "nfrp", "nply", "ncfrp", "number of sheets", "no of sheets")
_SOMETHING = r"(?!(0[.,]?0*|n|no|false)$).*"
_MOST_PLIES = 30
_AGREES = 0.02


def unused_answers(mapped: Mapped, table: SpecimenTable) -> Iterator[Problem]:
    free = [sample for sample in mapped.unused if not _counts_plies(sample)]
    for field in mapped.kind.fields:
        if field.part and field.part not in mapped.fields:
            continue
        if field.name not in mapped.fields or field.repeatable:
            if alike := [sample for sample in free if _hints_at(sample, field, mapped)]:
                free = [sample for sample in free if sample not in alike]
                yield _about_unused(mapped, table, field, alike)
            elif taken := _taken_by_another(mapped, field):
                yield _about_taken(mapped, field, taken)
    yield from _about_plies(mapped)
    yield from _about_oversights(mapped, free)


def _about_oversights(mapped: Mapped, free: list[Sample]) -> Iterator[Problem]:
    for one in (one for one in mapped.kind.oversights if one.unless not in mapped.fields):
        for sample in free:
            named = any(re.fullmatch(one.header, key) for key in keys(sample.header.name))
            cells = (re.fullmatch(one.cell or _SOMETHING, c, re.IGNORECASE) for c in sample.words)
            if named and any(cells):
                yield Problem("note", f"{sentence(sample.place)} is not used: {one.consequence}.")


def _hints_at(sample: Sample, field: Field, mapped: Mapped) -> bool:
    found = likeness(sample.header, field)
    if not field.numeric:
        is_code = not (sample.numbers % 1 > 0).any()
        return found is Likeness.NAME and bool(field.usual_words and sample.words) and is_code
    if field.repeatable:
        result = mapped.plan_of(mapped.kind.measured)
        same_unit = result and sample.unit(field) == result.sample.unit(field)
        return bool(found and same_unit) and sample.fits(field)
    if found is Likeness.NAME and field.optional and field.usual and not sample.is_numeric:
        return bool(sample.words)  # such as 0/90, or 2T10
    # Little else in a beam is measured in degrees.
    if field.unit is DEGREE and sample.unit(field) is DEGREE:
        found = likeness(Header(f"{sample.header.name} angle"), field)
    return bool(found) and sample.fits(field)


def _about_unused(
    mapped: Mapped, table: SpecimenTable, field: Field, alike: list[Sample]
) -> Problem:
    places = listing([sample.place for sample in alike])
    looks = f"{sentence(places)} may be {field.name} ({field.described})"
    choices = [ColumnChoice.of(sample.column, field.name) for sample in alike]
    if field.repeatable:
        offer = mapped.offer("Use as predictions", *_columns_of(mapped, field), *choices)
        option = " ".join(choice.option for choice in offer.columns)
        message = f"{sentence(places)} may hold a model’s predictions, but was not read as such."
        return Problem("note", message, option, offers=(offer,))
    offers = tuple(
        mapped.offer(f"{field.name} from {sample.place}", choice)
        for sample, choice in zip(alike[:2], choices, strict=False)
    )
    if mapped.is_export or not field.optional or _changes_nothing(table, field, alike):
        level: Level = "detail" if mapped.is_export and not field.optional else "note"
        return Problem(level, f"{looks}, but was not taken for it.", choices[0].option, (), offers)
    kept = [ColumnChoice.of(sample.column, KEEP) for sample in alike]
    message = f"{looks}. Use it, or keep it apart and let the models assume {field.name}."
    option = f"{choices[0].option}, {' '.join(choice.option for choice in kept)}"
    if field.usual_words:
        option += f"; --value {field.name}:CODE=WORD explains a code"
    return Problem("question", message, option, (), (*offers, mapped.offer("Keep it apart", *kept)))


def _columns_of(mapped: Mapped, field: Field) -> list[ColumnChoice]:
    return [ColumnChoice.of(p.column, field.name) for p in mapped.plans if p.field is field]


def _changes_nothing(table: SpecimenTable, field: Field, alike: list[Sample]) -> bool:
    """Whether the columns hold just what would be assumed."""
    if not (field.numeric and field.unit and all(sample.is_numeric for sample in alike)):
        return False
    assumed = table.values(field.name)
    assumed = assumed[assumed > 0]
    for sample in alike:
        unit = sample.unit_as(field)
        given = sample.numbers[sample.numbers > 0] * (unit.size if unit else np.nan)
        spread = [np.percentile(one, [0, 25, 50, 75, 100]) for one in (assumed, given) if len(one)]
        if len(spread) < 2 or not np.allclose(spread[0], spread[1], rtol=_AGREES, atol=0):
            return False
    return True


def _taken_by_another(mapped: Mapped, field: Field) -> ColumnPlan | None:
    """As bf, read as the FRP's width, beside a flange's thickness."""
    companion = mapped.plan_of(field.companion)
    for plan in mapped.plans:
        named = is_one_of(plan.header.name, field.rival_spellings)
        if (
            mapped.is_export
            or plan.chosen
            or not (named and plan.field and plan.sample.fits(field))
        ):
            continue
        numbers, unit = plan.sample.numbers, plan.sample.unit_as(field)
        largest = typical_value(numbers[numbers == np.nanmax(numbers)]) or 0
        odd = is_usual(largest, unit, field) and not is_usual(largest, unit, plan.field)
        if odd or (companion and companion.sample.typical):
            return plan
    return None


def _about_taken(mapped: Mapped, field: Field, plan: ColumnPlan) -> Problem:
    rivals = [one for one in (plan.field, field) if one]
    meanings = [f"{one.name} ({one.described})" for one in rivals]
    choices = [ColumnChoice.of(plan.column, one.name) for one in rivals]
    return Problem(
        "question",
        f"{sentence(plan.place)} could be {listing(meanings, 'or')}. Choose one.",
        ", ".join(choice.option for choice in choices),
        offers=tuple(mapped.offer(f"It is {choice.field}", choice) for choice in choices),
    )


def _counts_plies(sample: Sample) -> bool:
    name = sample.header.name
    named = is_one_of(name, _PLY_SYMBOLS) or _PLY_WORDS.search(" ".join(words_of(name)))
    if not named or sample.header.text.endswith((KEPT_SUFFIX, MULTIPLIED_SUFFIX)):
        return False
    counts = sample.numbers[np.isfinite(sample.numbers)]
    whole = sample.is_numeric and not (counts % 1).any() and counts.max() <= _MOST_PLIES
    return whole and not (is_one_of(name, ("n",)) and len(counts) > 3 and sample.counts_rows)


def _about_plies(mapped: Mapped) -> Iterator[Problem]:
    if PLIES.name in mapped.fields or not any(f.name == "tf" for f in mapped.kind.fields):
        return
    for plan in mapped.plans:
        side_by_side = plan.field and plan.field.name == "nf" and not mapped.is_export
        if (plan.field and not side_by_side) or not _counts_plies(plan.sample):
            continue
        if np.nanmax(plan.sample.numbers) <= 1:
            continue
        message = (
            f"tf must be the thickness of all plies together; {plan.place} is not applied to it."
        )
        if side_by_side:
            message += " It was read as the number of bars or strips side by side."
        choice = ColumnChoice.of(plan.column, PLIES.name)
        offers = (mapped.offer(f"Multiply tf by {plan.place}", choice),) * ("tf" in mapped.fields)
        level: Level = "detail" if plan.chosen else "note"
        yield Problem(level, message, choice.option * bool(offers), offers=offers)
