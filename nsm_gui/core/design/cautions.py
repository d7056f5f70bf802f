"""The warnings that travel with a design. None of them changes a resistance or a verdict."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from nsm_gui.core.calibration.caution import Rank
from nsm_gui.core.calibration.refit import refit_cautions
from nsm_gui.core.calibration.results import Calibration
from nsm_gui.core.design.results import RuleResult
from nsm_gui.core.design.rules import Share
from nsm_gui.core.design.scope import is_outside
from nsm_gui.core.design.trial import Trial
from nsm_gui.core.design.verdicts import assumed, behind
from nsm_gui.core.members.detailing import DetailingRule
from nsm_gui.core.members.member import Tested
from nsm_gui.core.members.remarks import Bearing, Remark, note, on_the_rule, on_the_verdict
from nsm_gui.core.notation import Symbol, Text, listing, text
from nsm_gui.core.specimens.units import MM
from nsm_gui.core.typesetting import typeset

_BEARINGS = {
    Rank.GRAVE: Bearing.VERDICT,
    Rank.WEAKENS: Bearing.RULE,
    Rank.DOUBT: Bearing.RULE,
    Rank.NOTE: Bearing.NOTE,
}


def design_warnings(
    chosen: Trial,
    results: Mapping[Trial, RuleResult],
    detailing: tuple[DetailingRule, ...],
    calibration: Calibration | None,
) -> Iterator[Remark]:
    yield from _typed_factors(chosen)
    yield from chosen.member.cautions(chosen.given, chosen.terms)
    yield from _ranges(chosen)
    presumed = (
        (share, f"do not state their {name}. Check that it is {wanted}")
        for share in chosen.rule.shares
        for name, wanted in share.coverage.presumes
    )
    for one in behind(presumed):
        yield on_the_verdict("{}.", typeset(one[0].upper() + one[1:]))
    yield from _stricter_rules(results, results[chosen])
    yield from _detailing(chosen, detailing)
    yield from _needs(chosen, results[chosen])
    yield from _provision(chosen, with_caveat=calibration is None)
    if calibration:
        yield from _calibration(chosen, calibration)
    if chosen.given.has("span"):
        yield note(
            "The deflection curve is an illustration at mean strength, with cracking laws "
            "scaled from one test series. It is no serviceability check."
        )


def factor_warnings(trial: Trial, calibration: Calibration | None) -> Iterator[Remark]:
    """Only those about a rule's factors, for a calculation that borrows the rule."""
    yield from _typed_factors(trial)
    yield from _ranges(trial)
    if calibration:
        yield from _calibration(trial, calibration)


def _typed_factors(trial: Trial) -> Iterator[Remark]:
    for symbol, typed, published in trial.bolder_factors():
        words = "The typed {} = {} is less safe than the published {}."
        yield on_the_verdict(words, Symbol(symbol), typed, published)


def _all_tests(trial: Trial, tested: Tested) -> tuple[float, float] | None:
    spans = [
        s.coverage.ranges[tested.name]
        for s in trial.rule.shares
        if tested.name in s.coverage.ranges
    ]
    return (min(low for low, _ in spans), max(high for _, high in spans)) if spans else None


def _ranges(trial: Trial) -> Iterator[Remark]:
    """An input is compared with the tests of each factor that depends on it, or else with all."""
    rule, show = trial.rule, trial.given.case.show
    for tested in rule.ranges:
        symbol = rule.symbol_of(tested)
        value, outside = float(trial.as_given[symbol]), defaultdict(list)
        for share in rule.shares:
            span = share.coverage.ranges.get(tested.name)
            if span and tested.is_among(share.reads) and is_outside(value, *span):
                is_held = any(bound.tested is tested for bound in trial.limited.held[share])
                outside[span, is_held].append(share)
        span = _all_tests(trial, tested)
        if span and not outside and is_outside(value, *span):
            outside[span, False] = []
        for ((low, high), is_held), shares in outside.items():
            end = show(high if value > high else low, tested.unit)
            if end == show(value, tested.unit) and not is_held:
                continue
            yield on_the_verdict(
                "{} {} = {} is outside the tests behind {}, {} to {}.{}",
                tested.meaning,
                Symbol(symbol),
                show(value, tested.unit),
                _factors_of(shares),
                show(low, tested.unit),
                show(high, tested.unit),
                _held(end, value > high) * is_held,
            )


def _held(end: str, is_above: bool) -> str:
    return (
        f" It earns no credit beyond {end}."
        if is_above
        else f" Credit is worked from {end}, which gives less."
    )


def _factors_of(shares: list[Share]) -> Text:
    symbols = [Symbol(share.factor) for share in shares if share.factor]
    return text(listing(["{}"] * len(symbols)) or "the factors", *symbols)


def _stricter_rules(results: Mapping[Trial, RuleResult], chosen: RuleResult) -> Iterator[Remark]:
    by_id = {result.id: result for result in results.values()}
    for trial, lax in results.items():
        if not lax.rule.offer.stricter:
            continue
        other, why = lax.rule.offer.stricter
        strict, show, unit = by_id[other], trial.given.case.show, trial.member.carries.unit
        if lax.resistance is None or strict.resistance is None:
            continue
        if lax.resistance > strict.resistance * (1 + 1e-9):
            forces = (show(one.resistance or 0, unit) for one in (lax, strict))
            yield (on_the_verdict if lax is chosen else note)(
                "{} It gives {}; by “{}” the resistance is {}.",
                why,
                next(forces),
                strict.name,
                next(forces),
            )
            continue
        for need, more in zip(lax.quantities, strict.quantities, strict=True):
            if (
                lax is chosen
                and need.at_least
                and need.value
                and (more.value or 1e99) > 1.001 * need.value
            ):
                yield on_the_rule(
                    "{} Its {} of {} relies on that; by “{}” {}.",
                    why,
                    str(need.label).lower(),
                    show(need.value, need.unit),
                    strict.name,
                    f"it is {show(more.value, more.unit)}" if more.value else "none is enough",
                )


def _detailing(trial: Trial, detailing: tuple[DetailingRule, ...]) -> Iterator[Remark]:
    for rule in detailing:
        if rule.met is False:
            least, actual = (trial.given.case.show(v, MM) for v in (rule.minimum, rule.actual or 0))
            is_plain = str(rule.rule).partition(" ")[2] == least
            yield on_the_verdict(
                "{} should be {} by {}{}; it is {}.",
                rule.dimension,
                rule.rule,
                rule.source,
                "" if is_plain else f", which is {least}",
                actual,
            )


def _needs(trial: Trial, result: RuleResult) -> Iterator[Remark]:
    inputs = {need.key: need.input for need in trial.member.needs}
    ranges = {tested.name: _all_tests(trial, tested) for tested in trial.member.ranges}
    for need in result.quantities:
        span = ranges.get(inputs.get(need.key, ""))
        if need.at_least and need.value and span and need.value < span[0] * (1 - 1e-6):
            yield note(
                "The {} is below the least that was tested, {}.",
                str(need.label).lower(),
                trial.given.case.show(span[0], need.unit),
            )


def _provision(trial: Trial, with_caveat: bool) -> Iterator[Remark]:
    rule, provision = trial.rule, trial.rule.provision
    remarks = (rule.offer.warning, provision.caveat * with_caveat)
    yield from (on_the_rule("{}: {}", rule.name, typeset(one)) for one in remarks if one)
    for requirement in provision.warns_unless:
        if requirement.reading(rule.takes).fails(trial.as_given):
            yield on_the_verdict("{}: {}.", rule.name, typeset(requirement.otherwise))
    used = rule.sheet.behind(rule.member.resistance)
    yield from (
        on_the_rule("{}", typeset(step.caveat))
        for step in rule.sheet
        if step.caveat and step.symbol in used
    )


def _calibration(trial: Trial, calibration: Calibration) -> Iterator[Remark]:
    used = [share.failure.id for share in trial.rule.shares if share.failure]
    yield from (on_the_verdict("It is taken that {}.", typeset(one)) for one in assumed(trial.rule))
    yield from (Remark(one.text, _BEARINGS[one.rank]) for one in calibration.cautions_about(used))
    own = {model.id: model for model in calibration.settings.own_models}
    for result in calibration.limit_states:
        state = result.limit_state
        if state.id in used and (model := own.get(state.id)):
            choices = (choice for field in state.kind.fields for choice in field.choices)
            modes = [choice.meaning for choice in choices if choice.code in state.modes]
            covers = [f"failures in which {listing(modes, 'or')}"] * bool(modes)
            covers += [model.group.name] if model.group else []
            yield on_the_rule(
                "{} is a model of your own, from no guideline: {}.{}",
                state.name,
                model.origin,
                f" It covers only {listing(covers)}." * bool(covers),
            )
            for caution in refit_cautions(calibration.table, state, result.sample.rows):
                yield on_the_rule("{}: {}", state.name, caution)
