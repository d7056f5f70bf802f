"""Tables that judge the models. They serve the window, the command line and the report."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from statistics import mean

from nsm_gui.core.calibration import annex_d
from nsm_gui.core.calibration.annex_d import PropertyValues
from nsm_gui.core.calibration.assessment import Assessment, GroupAssessment, ModelAssessment, Scores
from nsm_gui.core.calibration.coefficient_units import coefficients_in_words
from nsm_gui.core.calibration.properties import PropertyResult
from nsm_gui.core.calibration.refit import Errors, Refit
from nsm_gui.core.calibration.results import LimitStateResult
from nsm_gui.core.calibration.screening.screen import screen
from nsm_gui.core.notation import Text, count, text
from nsm_gui.core.numbers import significant
from nsm_gui.core.provisions.own import has_own_coefficients
from nsm_gui.core.specimens.account import Account, Cause
from nsm_gui.core.specimens.common_fields import FAILURE_MODE
from nsm_gui.core.specimens.grouping import Group, label_of
from nsm_gui.core.specimens.naming import as_in_the_sheet
from nsm_gui.core.specimens.units import Unit
from nsm_gui.core.typesetting import typeset
from nsm_gui.figures import assessment as plots
from nsm_gui.reports import accounts, screening
from nsm_gui.reports.document import (
    Block,
    Bullets,
    Facts,
    Heading,
    Number,
    Paragraph,
    Table,
    TableCell,
    Words,
    figures,
    fixed,
    table_of,
    whole,
)
from nsm_gui.reports.fitting_models import accounts_of, fitting_no_row

_GAINS_LISTED = 200
_GROUPS_NAMED = 12
_SCORES: tuple[Words, ...] = ("Mean", "CoV", "CoVref", "MAE", "RMSE", "Unsafe %")


def _in_unit(value: float | None, unit: Unit | None) -> TableCell:
    if value is None:
        return "none"
    value /= unit.size if unit else 1
    return Number(value, significant(value, zeros=True))


def _score_cells(assessment: Assessment, scores: Scores | None) -> dict[Words, TableCell]:
    if scores is None:
        return {text("$n$"): whole(0), **dict.fromkeys(_SCORES, "–")}
    cells = (
        fixed(scores.mean, 3),
        fixed(scores.cov, 3, "–"),
        fixed(scores.cov_ref, 3, "–"),
        _in_unit(scores.mae, assessment.unit),
        _in_unit(scores.rmse, assessment.unit),
        fixed(100 * scores.unsafe, 0),
    )
    return {text("$n$"): whole(scores.n), **dict(zip(_SCORES, cells, strict=True))}


def _legend(assessment: Assessment) -> Paragraph:
    unit = f", in {assessment.unit.label}" if assessment.unit else ""
    return Paragraph(
        f"Ratios are {assessment.options.ratio_name}. CoVref is their scatter about 1. MAE and "
        f"RMSE are the mean absolute and the root-mean-square error{unit}. Unsafe tests failed "
        "below their prediction.",
        "note",
    )


def _as_results(assessment: Assessment) -> list[LimitStateResult]:
    return [LimitStateResult(model.state, model.sample) for model in assessment.models]


def model_accounts(assessment: Assessment) -> accounts.Named:
    """Without the models that fit no row, which ``scores`` gives in one line."""
    return accounts_of(_as_results(assessment))


def scores(assessment: Assessment) -> Iterator[Block]:
    if not any(model.scores for model in assessment.models):
        yield Paragraph("No ticked model has a specimen that it can predict.", "note")
        return
    yield table_of(
        [
            {"Model": m.state.title, **_score_cells(assessment, m.scores)}
            for m in assessment.models
            if m.scores
        ]
    )
    yield _legend(assessment)
    yield from fitting_no_row(_as_results(assessment))


def assessment_warnings(assessment: Assessment) -> Iterator[Words]:
    yield from assessment.settings.cautions
    alike = defaultdict(list)
    for model in assessment.models:
        alike[model.state.caveat * bool(model.scores)].append(model.state.name)
    for caveat, names in alike.items():
        if caveat:
            yield text("{}: {}", "; ".join(names), typeset(caveat))


def _group_cells(assessment: Assessment, part: GroupAssessment) -> dict[Words, TableCell]:
    cells = _score_cells(assessment, part.scores)
    return {**cells, **_left_out_cells(part.account)}


def _left_out_cells(account: Account) -> dict[Words, TableCell]:
    return {"Read": whole(account.rows_read), "Left out": whole(account.rows_left_out)}


def _by_group(accounts_of_groups: Iterable[tuple[Group | None, Account]]) -> Iterator[Block]:
    """Each reason once, with how many rows each group loses to it."""
    losses = defaultdict(list)
    for group, account in accounts_of_groups:
        for one in account.in_brief:
            reason = "other failure modes" if one.cause is Cause.MODE else one.reason
            losses[reason].append(f"{len(one.rows):,} in {group.label if group else 'no group'}")
    said = []
    for reason, parts in losses.items():
        more = [f"more in {count(len(parts) - _GROUPS_NAMED, 'other group')}"] * (
            len(parts) > _GROUPS_NAMED
        )
        said.append(f"{reason} ({', '.join(parts[:_GROUPS_NAMED] + more)})")
    if said:
        yield Paragraph(f"Left out: {'; '.join(said)}.", "note")


def _grouping(assessment: Assessment) -> Text:
    """The column, as the editor heads it."""
    field = assessment.table.field(assessment.options.group_by)
    return text("{}{}", field.label, f" [{field.unit.label}]" if field.unit else "")


def groups(assessment: Assessment, model: ModelAssessment, why: bool = True) -> Iterator[Block]:
    """Without ``why``, the model's own account must stand nearby."""
    if not model.parts:
        yield Paragraph("Choose a column to group by.", "note")
        return
    heading = _grouping(assessment)
    yield Paragraph(text("{} by {}:", model.state.title, heading))
    yield table_of(
        [{heading: label_of(part.group), **_group_cells(assessment, part)} for part in model.parts]
    )
    if why:
        yield from _by_group((part.group, part.account) for part in model.parts)
        yield _legend(assessment)


def failure_modes(assessment: Assessment, model: ModelAssessment) -> Iterator[Block]:
    if not model.modes:
        yield Paragraph(f"{model.state.name} predicts no failure mode for these tests.", "note")
        return
    codes = {c.code: c.label for c in assessment.table.field(FAILURE_MODE).choices}
    observed = [code for code in (*codes, "") if any(seen == code for _, seen in model.modes)]
    predictions = sorted({predicted for predicted, _ in model.modes})
    rows: tuple[tuple[TableCell, ...], ...] = tuple(
        (predicted, *(whole(model.modes[predicted, seen]) for seen in observed))
        for predicted in predictions
    )
    yield Table(
        (f"{model.state.title} predicts", *(f"Seen {code or '?'}" for code in observed)), rows
    )
    meanings = "; ".join(codes.get(code, "?: no mode is given") for code in observed)
    yield Paragraph(f"Numbers of tests. {meanings}.", "note")


def gains(assessment: Assessment) -> Iterator[Block]:
    if not assessment.gains:
        yield Paragraph(
            "Gains need beams with a series, and in each series one whose technique is “none”.",
            "note",
        )
        yield from accounts.in_brief(gain_accounts(assessment))
        return
    by_technique = defaultdict(list)
    for gain in assessment.gains:
        by_technique[gain.technique].append(100 * gain.ratio)
    yield table_of(
        [
            {
                "Technique": name,
                "Beams": whole(len(g)),
                "Mean gain over the reference, %": fixed(mean(g), 0),
            }
            for name, g in by_technique.items()
        ]
    )
    yield from accounts.in_brief(gain_accounts(assessment))
    yield table_of(
        [
            {
                "Beam": assessment.table.row_label(g.row),
                "Series": g.series,
                "Technique": g.technique,
                "Gain, %": fixed(100 * g.ratio, 0),
            }
            for g in assessment.gains[:_GAINS_LISTED]
        ]
    )
    if (unlisted := len(assessment.gains) - _GAINS_LISTED) > 0:
        yield Paragraph(f"The means include {count(unlisted, 'more beam')}, not listed.", "note")


def gain_accounts(assessment: Assessment) -> accounts.Named:
    account = assessment.gain_account
    return [] if account is None else [("The table of gains", account)]


def property_accounts(assessment: Assessment) -> accounts.Named:
    found = assessment.one_property
    return [(f"The property {assessment.options.property_column}", found.account)] if found else []


def single_property(assessment: Assessment) -> Iterator[Block]:
    found, options, table = assessment.one_property, assessment.options, assessment.table
    if found is None:
        yield Paragraph("Choose a column of results, such as the strengths of coupons.", "note")
        return
    field = table.field(options.property_column)
    header = field.header + as_in_the_sheet(table, field)
    scatter = "known beforehand" if options.known_cov else "from the results"
    if found.groups:
        column = _grouping(assessment)
        yield Paragraph(text("{}, by {}. Each CoV is {}.", header, column, scatter))
        yield from _property_by_group(found, column)
    elif found.values:
        yield from _property_values(found.values, header, scatter)
    else:
        yield Paragraph(f"{header} has no characteristic value: {found.problem}.", "warning")
    yield from accounts.in_brief(property_accounts(assessment))
    if found.has_values:
        none = "“none” is a value that is not above zero, or for which the results are too few."
        yield Paragraph(f"EN 1990 D7. {annex_d.CAVEAT} {none}", "note")


def _by_family(found: PropertyValues) -> Iterator[dict[Words, TableCell]]:
    for family in found.design:
        yield {
            "Distribution": family,
            "Characteristic, 5 %": _in_unit(found.characteristic[family], None),
            "Design": _in_unit(found.design[family], None),
        }


def _property_values(found: PropertyValues, header: str, scatter: str) -> Iterator[Block]:
    kdn = "none" if found.kdn is None else f"{found.kdn:.2f}"
    yield Facts(
        (
            (header, f"{count(found.n, 'result')}, mean {significant(found.mean)}"),
            ("CoV", f"{100 * found.cov:.1f} %, {scatter}"),
            ("Factors", text("$k_n$ = {}, $k_dn$ = {}", f"{found.kn:.2f}", kdn)),
        )
    )
    yield table_of(list(_by_family(found)))


def _property_by_group(found: PropertyResult, heading: Text) -> Iterator[Block]:
    problems = defaultdict(list)
    results: list[dict[Words, TableCell]] = []
    samples: list[dict[Words, TableCell]] = []
    for group, part in found.groups:
        label, values = label_of(group), part.values
        if values:
            results += ({heading: label, **cells} for cells in _by_family(values))
        elif group:
            problems[part.problem].append(label)
        samples.append(
            {
                heading: label,
                text("$n$"): whole(len(part.account)),
                "Mean": _in_unit(values.mean, None) if values else "–",
                "CoV, %": fixed(100 * values.cov, 1) if values else "–",
                text("$k_n$"): fixed(values.kn, 2) if values else "–",
                text("$k_dn$"): fixed(values.kdn, 2, "none") if values else "–",
                **_left_out_cells(part.account),
            }
        )
    yield from (table_of(rows) for rows in (results, samples) if rows)
    for problem, labels in problems.items():
        yield Paragraph(f"No value for {'; '.join(labels)}: {problem}.", "warning")


def refits(results: Sequence[Refit], unit: Unit | None) -> Iterator[Block]:
    suffix = f" [{unit.label}]" if unit else ""

    def cells(stage: str, errors: Errors) -> dict[Words, TableCell]:
        return {
            "Error": stage,
            f"MAE{suffix}": _in_unit(errors.mae, unit),
            f"RMSE{suffix}": _in_unit(errors.rmse, unit),
            "RMS of ln(test / prediction)": fixed(errors.log, 3),
        }

    for result in results:
        yield Heading(
            f"{result.group.name if result.group else 'All specimens'}: {count(result.n, 'test')}",
            level=2,
        )
        if result.coefficients:
            yield Paragraph(result.coefficients)
            stages = (
                ("Before the refit", result.before),
                ("After the refit", result.after),
                ("Each study left out in turn", result.unseen),
            )
            yield table_of([cells(stage, errors) for stage, errors in stages if errors])
        if result.remark:
            yield Paragraph(result.remark, "warning")
        if result.account.exclusions:
            yield from accounts.in_brief([("This fit", result.account)])


def _own_coefficients(assessment: Assessment, model: ModelAssessment) -> Iterator[Block]:
    state = model.state
    if has_own_coefficients(state):
        yield Paragraph(text("Coefficients: {}", coefficients_in_words(state, assessment.table)))


def assessment_section(assessment: Assessment) -> Iterator[Block]:
    yield Heading("Assessment of the models")
    yield from scores(assessment)
    if warnings := tuple(assessment_warnings(assessment)):
        yield Bullets(warnings)
    yield from accounts.in_full(model_accounts(assessment))
    yield from screening.in_brief(screen(assessment.table))
    for model in assessment.models:
        if model.scores:
            yield Heading(model.state.title, level=2)
            drawn = [
                plots.parity_plot(assessment, model),
                plots.ratio_histograms(assessment, model),
            ]
            yield figures(
                *drawn,
                *([plots.trend_plot(assessment, model)] if assessment.options.column else []),
            )
            yield from _own_coefficients(assessment, model)
            yield from groups(assessment, model) if model.groups else ()
            yield from failure_modes(assessment, model) if model.modes else ()
    if assessment.gain_account is not None:
        yield Heading("Gain over the reference beams", level=2)
        yield from gains(assessment)
    if assessment.one_property:
        yield Heading("A single property", level=2)
        yield from single_property(assessment)
