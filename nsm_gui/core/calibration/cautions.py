"""The warnings that are found with the factors."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from nsm_gui.core.arrays import Indices
from nsm_gui.core.calibration.caution import Caution, Rank, Setting, joined
from nsm_gui.core.calibration.results import BETA_TOLERANCE, LimitStateResult, fitting
from nsm_gui.core.calibration.settings import PREDICTIVE, Settings
from nsm_gui.core.materials import CONCRETE, Level
from nsm_gui.core.notation import Symbol, Text, as_text, count, listing, text
from nsm_gui.core.numbers import format_factor
from nsm_gui.core.probability.goodness import is_rejected
from nsm_gui.core.provisions.provision import GLOBAL_FACTOR
from nsm_gui.core.specimens.account import Cause
from nsm_gui.core.specimens.checks import check_table
from nsm_gui.core.specimens.common_fields import FAILURE_MODE, SOURCE, TECHNIQUE
from nsm_gui.core.specimens.numbering import rows_named
from nsm_gui.core.specimens.scopes import presumed_u_strips
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.core.typesetting import typeset

FEW_SPECIMENS = 30
_FEW_TAIL_DRAWS = 100
_ROWS_NAMED = 4


def name_rows(table: SpecimenTable, rows: Indices) -> str:
    names = [table.row_label(row) for row in rows[:_ROWS_NAMED]]
    if len(rows) > _ROWS_NAMED:
        names.append(f"{len(rows) - _ROWS_NAMED:,} more")
    return listing(names)


def broken_parts(settings: Settings) -> Iterator[Caution]:
    for broken in settings.cautions:
        yield Caution(as_text(broken), Rank.GRAVE, setting=Setting.BROKEN_PARTS)


def table_warnings(table: SpecimenTable) -> list[Text]:
    return [caution.text for caution in table_cautions(table)]


def table_cautions(table: SpecimenTable) -> Iterator[Caution]:
    # A row of words across twenty columns is one problem.
    alike: dict[tuple[str, bytes], tuple[Indices, list[str]]] = {}
    for finding in check_table(table):
        rows = finding.rows[table.used[finding.rows]]
        if len(rows) and finding.level != "inferred":
            alike.setdefault((finding.reason, rows.tobytes()), (rows, []))[1].append(finding.field)
    for (reason, _), (rows, names) in alike.items():
        words = text("{} in {}: {}.", _columns(table, names), name_rows(table, rows), reason)
        yield Caution(words, Rank.DOUBT, rows=rows, column=names[0])
    if len(presumed := np.flatnonzero(presumed_u_strips(table) & table.used)):
        words = text(
            "The technique does not say how the strips of {} are bonded, so they are taken as U "
            "strips. Write U, side or wrap.",
            rows_named(table.row_numbers[presumed]),
        )
        yield Caution(words, Rank.DOUBT, rows=presumed, column=TECHNIQUE.name)
    if table.kind.assumes and (filled := table.derived_fields()):
        words = text(
            "Empty cells of {} are filled in. {}.", _columns(table, filled), _derivation(table)
        )
        rows = np.flatnonzero(np.isnan(table.columns[filled[0]]) & (table.values(filled[0]) >= 0))
        yield Caution(words, Rank.NOTE, rows=rows, column=filled[0])
    if inferred := [finding for finding in check_table(table) if finding.level == "inferred"]:
        words = text(
            "Some values of {} are inferred from the printed results, not printed.",
            _columns(table, [finding.field for finding in inferred]),
        )
        yield Caution(words, Rank.NOTE, rows=inferred[0].rows, column=inferred[0].field)


def _columns(table: SpecimenTable, names: Sequence[str]) -> Text:
    """As the editor heads them."""
    return text(listing(["{}"] * len(names)), *(table.field(name).label for name in names))


def _derivation(table: SpecimenTable) -> Text:
    # A name of one letter may be a word.
    symbols = {f.name: Symbol(f.symbol) for f in table.kind.fields if f.symbol and f.name[1:]}
    pieces = re.split(rf"\b({'|'.join(symbols)})\b", table.kind.derivation)
    return Text(tuple(symbols.get(piece, piece) for piece in pieces if piece))


def simulation_cautions(settings: Settings, draws: int | None) -> Iterator[Caution]:
    caution = partial(Caution, rank=Rank.WEAKENS, setting=Setting.DRAWS)
    if draws is not None and draws < settings.draws:
        made, asked = f"{draws:,}", f"{settings.draws:,}"
        yield caution(text("The simulation was stopped after {} of {} draws.", made, asked))
    if draws is not None and draws * settings.probability < _FEW_TAIL_DRAWS:
        tail = round(draws * settings.probability)
        yield caution(
            text("Only {} draws fall below the design value, so the factors are rough.", tail)
        )


def missing_factors(results: Sequence[LimitStateResult]) -> Iterator[Caution]:
    """One for each cause. Models of other tests raise none, unless no model fits any row."""
    some_fit = any(len(result.sample) for result in results)
    alike = defaultdict(list)
    for result in fitting(results):
        if result.problem:
            alike[result.problem].append(result)
    for problem, (first, *more) in alike.items():
        names = "; ".join(one.limit_state.name for one in more)
        likewise = f" The same holds for {names}." * bool(more)
        table, state = first.sample.table, first.limit_state
        if state.is_column and not some_fit and table.is_empty(table.field(state.id)):
            likewise += " Fill that column in, or write a formula of your own and assess it."
        yield Caution(
            text("{} has no factor: {}.{}", state.name, problem, likewise),
            Rank.DOUBT if some_fit and not len(first.sample) else Rank.GRAVE,
            tuple(one.limit_state.id for one in (first, *more)),
            first.sample.curable_rows,
            setting=Setting.MODEL,
        )


def undescribed_modes(results: Sequence[LimitStateResult]) -> Iterator[Caution]:
    """One for the models that share the same rows."""
    alike: dict[bytes, tuple[Indices, list[LimitStateResult]]] = {}
    for result in (result for result in results if result.factors):
        if len(rows := result.sample.rows_not_of(result.limit_state.describes)):
            alike.setdefault(rows.tobytes(), (rows, []))[1].append(result)
    for rows, sharing in alike.values():
        table, states = sharing[0].sample.table, [one.limit_state for one in sharing]
        modes = [
            f"{choice.code} ({choice.meaning})"
            for choice in table.field(FAILURE_MODE).choices
            if table.rows_by_mode[choice.code][rows].any()
        ]
        words = text(
            "{}: calibrated on {} of a failure mode that the model does not describe: {}. A model "
            "can be restricted to chosen modes.",
            "; ".join(state.name for state in states),
            count(len(rows), "test"),
            listing(modes),
        )
        ids = tuple(state.id for state in states)
        yield Caution(words, Rank.GRAVE, ids, rows, FAILURE_MODE, Setting.MODES)


class _Said(NamedTuple):
    """Of one model. The text of ``caution`` follows its name, and ``of_several`` a list of them."""

    caution: Caution
    of_several: Text | None = None


def factor_cautions(results: Sequence[LimitStateResult], settings: Settings) -> Iterator[Caution]:
    """One for the models of which the same is to be said."""
    alike: dict[tuple[Text, bytes], list[tuple[str, _Said]]] = defaultdict(list)
    for result in (result for result in results if result.factors):
        for said in _of_one_model(result, settings):
            key = said.caution.text, said.caution.rows.tobytes()
            alike[key].append((result.limit_state.name, said))
    for (words, _), sharing in alike.items():
        names = "; ".join(name for name, _ in sharing)
        each = [replace(said.caution, text=text("{}{}", name, words)) for name, said in sharing]
        yield joined(each, text("{}{}", names, sharing[0][1].of_several or words))


def _of_one_model(result: LimitStateResult, settings: Settings) -> Iterator[_Said]:
    state, sample = result.limit_state, result.sample

    def said(words: Text, rank: Rank, setting: Setting, of_several: Text | None = None) -> _Said:
        return _Said(Caution(words, rank, (state.id,), setting=setting), of_several)

    worst = min(result.factors, key=lambda factor: factor.achieved_beta)
    if worst.achieved_beta < settings.beta - BETA_TOLERANCE:
        words = text(
            ": {} = {}{} delivers $beta$ = {}, short of the target {}. The exact method gives {}.",
            Symbol(worst.symbol),
            format_factor(worst.value),
            f" for {worst.concrete_class}" if worst.concrete_class else "",
            f"{worst.achieved_beta:.2f}",
            f"{settings.beta:g}",
            format_factor(worst.resistance.factor(worst.resistance.exact_quantile)),
        )
        yield said(words, Rank.WEAKENS, Setting.METHOD)
    if state.caveat:
        yield said(text(": {}", typeset(state.caveat)), Rank.NOTE, Setting.MODEL)
    yield from _of_the_sample(result, settings)
    if result.model_error and is_rejected(result.model_error, sample.errors):
        words = text(
            ": the tests reject a {} model error (Anderson–Darling, 5 % level). Compare the other "
            "fits.",
            result.model_error.family_name,
        )
        yield said(words, Rank.DOUBT, Setting.FAMILY)
    if len(sample) < FEW_SPECIMENS and settings.method != PREDICTIVE:
        words = text(
            " rests on only {}, so the factor is uncertain and may be unsafe. See its interval.",
            count(len(sample), "specimen"),
        )
        yield said(words, Rank.WEAKENS, Setting.RELIABILITY, text(": each{}", words))
    if state.design_form is GLOBAL_FACTOR and state.random_inputs:
        words = text(": the factor is evaluated at the median specimen.")
        yield said(words, Rank.NOTE, Setting.MODEL)
    if worst.caution:
        yield said(text(": {}", typeset(worst.caution)), Rank.WEAKENS, Setting.METHOD)


def _of_the_sample(result: LimitStateResult, settings: Settings) -> Iterator[_Said]:
    state, sample, table = result.limit_state, result.sample, result.sample.table
    caution = partial(Caution, limit_states=(state.id,))
    for left in sample.exclusions:
        if left.cause is Cause.MODEL:
            rows = rows_named(table.row_numbers[left.rows])
            words = text(" leaves out {}: {}.", rows, typeset(left.reason))
            yield _Said(caution(words, Rank.DOUBT, rows=left.rows), text(": each{}", words))
    if not 0.1 < (mean := float(sample.errors.sum()) / len(sample)) < 10:
        words = text(": the tests are {} times the predictions. Check the units.", f"{mean:.3g}")
        yield _Said(caution(words, Rank.GRAVE, rows=sample.rows, column=table.kind.measured))
    for name, tie in state.random_inputs.items():
        if tie.material and tie.material != CONCRETE:
            assumed = settings.materials.value(tie.material, Level.MEAN, None)
            ratio = table.values(name)[sample.rows].sum() / len(sample) / assumed
            if not 0.7 < ratio < 1.4:
                words = text(
                    ": the tests’ {} is {} times the mean of the material distribution, "
                    "which may be for another FRP. Check the materials.",
                    table.field(name).label,
                    f"{ratio:.2g}",
                )
                yield _Said(caution(words, Rank.WEAKENS, setting=Setting.MATERIALS))
    if repeats := len(sample) - len(sample.distinct):
        effect = "Each is counted once."
        if settings.method != PREDICTIVE:
            effect = "If they were pasted twice, the factor is too bold; remove them."
        words = text(
            " {} of its {} specimens are duplicates of another in every number. {}",
            f"{repeats:,}",
            f"{len(sample):,}",
            effect,
        )
        copies = np.delete(sample.rows, sample.distinct)
        yield _Said(
            caution(text(":{}", words), Rank.WEAKENS, rows=copies), text(": for each,{}", words)
        )
    is_by_study = settings.method == PREDICTIVE and sample.scatter
    if is_by_study and len(unnamed := sample.rows[sample.studies == 0]):
        words = text(
            ": no study is named in {}, so these are taken as one more study.",
            rows_named(table.row_numbers[unnamed]),
        )
        yield _Said(caution(words, Rank.WEAKENS, rows=unnamed, column=SOURCE.name))
