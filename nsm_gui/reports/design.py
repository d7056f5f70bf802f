"""The design report. Its tables also fill the Design tab and the command line's output."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import partial

from nsm_gui.core.design.cases import AnyDesign
from nsm_gui.core.design.margins import Margins
from nsm_gui.core.design.results import Design, Quantity, RuleResult
from nsm_gui.core.members.case import DesignCase, relevant_inputs, with_defaults
from nsm_gui.core.notation import Symbol, Text, listing, text
from nsm_gui.core.numbers import rounded_up, significant
from nsm_gui.core.project import ReportDetails
from nsm_gui.core.provisions.provision import Failure
from nsm_gui.core.specimens.account import Account
from nsm_gui.core.specimens.numbering import rows_named
from nsm_gui.core.specimens.units import MM, Unit, shown_unit
from nsm_gui.core.typesetting import typeset
from nsm_gui.figures import design as plots
from nsm_gui.reports import accounts, used_factors
from nsm_gui.reports.document import (
    Block,
    Bullets,
    Facts,
    Heading,
    Number,
    Paragraph,
    Report,
    Section,
    Table,
    TableCell,
    Words,
    figures,
    fixed,
    table_of,
    whole,
)
from nsm_gui.reports.verdict import (
    checks_table,
    format_line,
    remedy_notes,
    verdict,
    warning_blocks,
)
from nsm_gui.reports.working import calculation
from nsm_gui.version import APP_NAME, __version__

_UNSAFE_LISTED = 30


def design_report(
    design: Design, details: ReportDetails, margins: Sequence[Margins] = ()
) -> Report:
    sections = [
        Section(
            "verdict", "Verdict and warnings", partial(_verdict_section, design), essential=True
        ),
        Section("inputs", "Inputs and sketch", partial(_inputs_section, design), essential=True),
        Section("calculation", "Calculation", partial(_calculation_section, design)),
        Section("rules", "Rules side by side", partial(_rules_section, design)),
        Section("detailing", "Detailing", partial(_detailing_section, design)),
        Section("origin", "Safety factors", partial(_origin_section, design), essential=True),
        Section("margins", "Tests over design values", partial(_margins_section, design, margins)),
    ]
    absent = {"detailing": not design.detailing, "margins": not margins}
    present = tuple(section for section in sections if not absent.get(section.id))
    return Report(
        design.title,
        design.case.name,
        f"fingerprint {fingerprint(design)}",
        details,
        present,
        signed=True,
    )


def fingerprint(design: AnyDesign) -> str:
    """Changes with any input, factor or calibrated test."""
    values = with_defaults(design.case.values, design.inputs)
    inputs = [(one.key, values.get(one.key)) for one in relevant_inputs(values, design.inputs)]
    factors = [(factor.key, factor.value) for factor in design.chosen.factors]
    return hashlib.sha256(
        ascii((design.case.check, inputs, factors, design.data_fingerprint)).encode()
    ).hexdigest()[:16]


def _in_unit(
    case: DesignCase, value: float, unit: Unit | None, at_least: bool = False, result: bool = False
) -> Number:
    value /= shown_unit(unit, case.customary).size if unit else 1
    return Number(
        value,
        rounded_up(value, 1 if value >= 30 else 2 if value >= 1 else 3)
        if at_least
        else significant(value, zeros=result),
    )


def with_unit(case: DesignCase, label: Words, unit: Unit | None) -> Text:
    return text("{}{}", label, f" [{shown_unit(unit, case.customary).label}]" if unit else "")


def quantity_cell(case: DesignCase, quantity: Quantity) -> TableCell:
    if quantity.value is None:
        return "\u00a0".join(quantity.remark.rsplit(" ", 2))  # a narrow column breaks it less
    return _in_unit(case, quantity.value, quantity.unit, quantity.at_least)


def comparison(design: Design) -> Table:
    case = design.case
    columns = {quantity.key: quantity for rule in design.rules for quantity in rule.quantities}

    def cells(rule: RuleResult) -> dict[Words, TableCell]:
        own = {quantity.key: quantity_cell(case, quantity) for quantity in rule.quantities}
        outcome = {
            True: "Pass",
            False: "FAIL",
            None: "none *" * bool(rule.withheld or rule.problem),
        }[rule.passes]
        return {
            "Rule": f"{rule.name} ◀" if rule is design.chosen else rule.name,
            with_unit(case, "Resistance", design.unit): ""
            if rule.resistance is None
            else _in_unit(case, rule.resistance, design.unit, result=True),
            "Governed by": rule.governing,
            **{with_unit(case, q.label, q.unit): own.get(q.key, "") for q in columns.values()},
            "Utilisation": ""
            if rule.utilisation is None
            else Number(rule.utilisation, rounded_up(rule.utilisation, 2)),
            "Verdict": outcome,
        }

    rows = [cells(rule) for rule in design.rules]
    return table_of(rows, stretch=tuple(range(1, len(rows[0]) - 2)))


def _why_no_verdict(rule: RuleResult) -> Text:
    """The problem of a user's formula names the user's own terms."""
    if rule.problem and not rule.rule.provision.members:
        return text("{}", rule.problem)
    return typeset(rule.problem or rule.withheld)


def rule_notes(design: Design) -> Iterator[Block]:
    rules = defaultdict(list)
    for rule in design.rules:
        rules[_why_no_verdict(rule)].append(rule.name)
    for reason, names in rules.items():
        if str(reason):
            whose = (
                listing([f"“{name}”" for name in names])
                if len(names) < len(design.rules)
                else "any rule"
            )
            yield Paragraph(text("* No verdict by {}: {}.", whose, reason), "note")
    notes = (rule.rule.offer.note for rule in design.rules)
    yield from (Paragraph(note, "note") for note in notes if note)


def detailing_table(design: Design) -> Table:
    case = design.case
    return table_of(
        [
            {
                "Dimension": rule.dimension,
                "Rule": rule.rule,
                with_unit(case, "Limit", MM): _in_unit(case, rule.minimum, MM),
                with_unit(case, "Actual", MM): "–"
                if rule.actual is None
                else _in_unit(case, rule.actual, MM),
                "Check": {True: "Met", False: "NOT MET", None: "not given"}[rule.met],
                "Source": rule.source,
            }
            for rule in design.detailing
        ],
        stretch=(1, 5),
    )


def factors_line(design: Design) -> Text:
    source = design.factor_source
    parts = [
        text("{} = {}; ", f.label, design.case.show(f.value or 0, f.unit))
        for f in design.chosen.factors
    ]
    return text(
        "{}" * len(parts) + "{}",
        *parts,
        typeset(source[0].lower() + source[1:] if parts else source),
    )


def named_accounts(
    evidence: Iterable[tuple[Failure, Account, Account]],
) -> list[tuple[str, Account]]:
    named = []
    for failure, account, alike in evidence:
        named.append((failure.name, account))
        if len(alike) < len(account):
            named.append((f"{failure.name}, for the ranges of this case", alike))
    return named


def tests_behind(design: Design) -> Iterator[Block]:
    """Nothing unless the factors are calibrated."""
    yield from accounts.in_brief(named_accounts(design.evidence), "limit state")


def margin_blocks(margins: Sequence[Margins]) -> Iterator[Block]:
    yield from _margin_table([one for one in margins if len(one.rows)])
    yield from accounts.in_brief([(one.name, one.account) for one in margins], "rule")


def _margin_table(tested: Sequence[Margins]) -> Iterator[Block]:
    if not tested:
        return
    table = tested[0].table
    yield Paragraph(
        f"Each specimen of “{table.name}” over the design resistance that these factors give it, "
        "with the characteristic FRP strength of the calibration’s materials. Below 1 is unsafe.",
        "note",
    )
    yield table_of(
        [
            {
                "Rule": one.name,
                "Tests": whole(len(one.rows)),
                "Lowest": fixed(one.ratios.min(), 3),
                "Highest": fixed(one.ratios.max(), 2),
                "Below 1": whole(len(one.unsafe)),
            }
            for one in tested
        ]
    )
    unsafe = []
    for one in tested:
        named = [
            f"{table.row_label(one.rows[i])}, {one.ratios[i]:.3f}"
            for i in one.unsafe[:_UNSAFE_LISTED]
        ]
        if len(rest := one.rows[one.unsafe[_UNSAFE_LISTED:]]):
            named.append(f"also {rows_named(table.row_numbers[rest])}")
        unsafe += [f"Unsafe under {one.name}: {words}" for words in named]
    if unsafe:
        yield Bullets(tuple(unsafe))


def _verdict_section(design: Design) -> Iterator[Block]:
    yield Heading("Verdict")
    yield verdict(design)
    yield from remedy_notes(design)
    if checks := checks_table(design):
        yield checks
    yield Paragraph(format_line(design))
    yield from warning_blocks(design.remarks)
    yield Heading("Not checked", level=2)
    yield Paragraph(design.not_checked)


def _inputs_section(design: Design) -> Iterator[Block]:
    case, values = design.case, with_defaults(design.case.values, design.inputs)
    entries: list[tuple[TableCell, TableCell]] = []
    for one in relevant_inputs(values, design.inputs):
        if (value := values.get(one.key)) is None:
            continue
        label = with_unit(case, text("{}: {}", one.group, one.label), one.unit)
        if isinstance(value, str):
            entries.append((label, one.choices.get(value, value)))
        else:
            shown = _in_unit(case, value * (one.unit.size if one.unit else 1), one.unit).value
            entries.append((label, Number(shown, significant(shown, 6))))
    half = -(-len(entries) // 2)
    rows = tuple(
        (*left, *right)
        for left, right in zip(entries[:half], [*entries[half:], ("", "")], strict=False)
    )
    yield Heading("Inputs")
    yield Table(("Input", "Value", "Input", "Value"), rows, stretch=(0, 2))
    yield figures(
        plots.section_sketch(design),
        plots.resistance_curves(design),
        plots.strain_diagram(design),
        plots.deflection_curves(design),
    )


def _calculation_section(design: Design) -> Iterator[Block]:
    yield Heading(f"Calculation by {design.chosen.name}")
    yield from calculation(design)


def _rules_section(design: Design) -> Iterator[Block]:
    yield Heading("Rules side by side")
    yield comparison(design)
    yield from rule_notes(design)
    yield Paragraph(
        "◀ marks the rule of the verdict. Utilisations and needs are rounded up.", "note"
    )


def _detailing_section(design: Design) -> Iterator[Block]:
    yield Heading("Detailing")
    yield detailing_table(design)
    yield Paragraph(
        "As collected in Table 1 of Coelho, Sena-Cruz and Neves (2015), “A review on the "
        "bond behavior of FRP NSM systems in concrete”. The sources disagree. Spacing and "
        "edge distance are taken as clear distances, which is the stricter reading. ACI’s "
        "spacing and edge distance decide the verdict; the other rules are advice.",
        "note",
    )


def _origin_section(design: Design) -> Iterator[Block]:
    case = design.case
    yield Heading("Safety factors")
    yield Paragraph(text("{} {}", format_line(design), typeset(design.factor_source)))
    facts: list[tuple[Words, TableCell]] = [
        *(
            (with_unit(case, f.label, f.unit), quantity_cell(case, f))
            for f in design.chosen.factors
        ),
        *(
            (text("Behind {}", Symbol(share.factor)), typeset(share.coverage.sample))
            for share in design.chosen.rule.shares
            if share.coverage.sample
        ),
        ("Computed with", f"{APP_NAME} {__version__}"),
        ("Fingerprint of the inputs", fingerprint(design)),
    ]
    if design.data_fingerprint:
        facts.append(("Fingerprint of the tests", design.data_fingerprint))
    yield Facts(tuple(facts))
    yield from used_factors.in_full(design)
    if evidence := named_accounts(design.evidence):
        yield Heading("The tests behind them", level=2)
        yield from accounts.in_full(evidence, "limit state")
        yield from (Paragraph(line, "note") for line in accounts.origin_lines(evidence[0][1].table))


def _margins_section(design: Design, margins: Sequence[Margins]) -> Iterator[Block]:
    yield Heading("Tests over their design values")
    yield figures(plots.margins_plot(design, margins))
    yield from margin_blocks(margins)
