"""The one way to design: every rule on offer is tried on the case, and one gives the verdict."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from nsm_gui.core.calibration.results import Calibration
from nsm_gui.core.design import illustrations
from nsm_gui.core.design.cautions import design_warnings
from nsm_gui.core.design.checks import (
    case_inputs,
    find_check,
    named_failures,
    offered,
    with_listed_model,
)
from nsm_gui.core.design.explanation import explain
from nsm_gui.core.design.factors import Factors
from nsm_gui.core.design.needs import least_needed
from nsm_gui.core.design.remedies import remedies
from nsm_gui.core.design.results import Design, Quantity, RuleResult, Sweep
from nsm_gui.core.design.rules import rule_of
from nsm_gui.core.design.trial import Trial
from nsm_gui.core.design.used_factors import PublishedTests, UsedFactor, used_factor
from nsm_gui.core.members.case import (
    FACTORS,
    MODEL,
    CaseError,
    DesignCase,
    is_calibrated,
    read_inputs,
)
from nsm_gui.core.members.member import Varied
from nsm_gui.core.members.remarks import ranked
from nsm_gui.core.notation import Symbol, text


def design(
    case: DesignCase,
    calibration: Calibration | None = None,
    published: PublishedTests | None = None,
) -> Design:
    """``calibration`` is used only by a case that asks for calibrated factors."""
    case = with_listed_model(case, calibration)
    with np.errstate(all="ignore"):
        factors = case_factors(case, calibration)
        given, calibration, trials = factors.given, factors.calibration, trials_of(factors)
        chosen = next(one for one in trials if one.rule.provision.id == given.words[MODEL])
        require_result(chosen, factors)
        member, terms, varied = chosen.member, chosen.as_given, chosen.member.varied(given)
        results = {one: _result(one, varied) for one in trials}
        swept = chosen.varied(varied.input, varied.values)[0][varied.symbol]
        detailing = member.detailing(given, terms)
        named = {s for f in named_failures(member) for s in (f.form.symbol, *f.reports)}
        shared = {q.key: q for result in results.values() for q in result.factors if q.key in named}
        return Design(
            case=case,
            inputs=case_inputs(case, calibration),
            unit=member.carries.unit or varied.unit,
            demand=given.numbers.get("demand"),
            rules=tuple(results.values()),
            chosen=results[chosen],
            shared_factors=tuple(shared.values()),
            factor_source=factors.origin(chosen.rule.provision),
            data_fingerprint=calibration.table.fingerprint if calibration else "",
            remarks=ranked(design_warnings(chosen, results, detailing, calibration)),
            sketch=member.sketch(given, terms),
            sweep=Sweep(varied.label, varied.unit, swept, float(terms[varied.symbol])),
            detailing=detailing,
            strains=illustrations.strains(chosen),
            responses=tuple(illustrations.responses(chosen)),
            remedies=remedies(
                chosen.rule, factors, chosen.withheld, partial(_withheld_with, factors)
            ),
            find_used_factors=partial(used_factors, chosen, factors, published),
        )


def _withheld_with(factors: Factors, calibration: Calibration) -> str:
    given = factors.given
    provision = next(p for p in offered(given.case, calibration) if p.id == given.words[MODEL])
    rule = rule_of(provision, factors.member, replace(factors, calibration=calibration))
    trial = Trial(rule, given)
    return trial.problem or trial.withheld


def used_factors(
    trial: Trial, factors: Factors, published: PublishedTests | None
) -> tuple[UsedFactor, ...]:
    with np.errstate(all="ignore"):
        return tuple(
            used_factor(share.failure, trial.strength_for(share), factors, published)
            for share in trial.rule.shares
            if share.failure
        )


def case_factors(case: DesignCase, calibration: Calibration | None) -> Factors:
    kind = find_check(case.check).kind
    calibration = calibration if is_calibrated(case.values) else None
    if is_calibrated(case.values) and (calibration is None or calibration.table.kind is not kind):
        raise CaseError(
            {
                FACTORS: f"there is no up-to-date calibration of the kind “{kind.name}”. "
                "Show such a table on the Calibrate tab and let it finish. "
                "Specimens > Add a table to the project adds one"
            }
        )
    given = read_inputs(case, case_inputs(case, calibration))
    return Factors(given, calibration, find_check(case.check).member(given.words))


def trials_of(factors: Factors) -> list[Trial]:
    given = factors.given
    return [
        Trial(rule_of(provision, factors.member, factors), given)
        for provision in offered(given.case, factors.calibration)
        if provision.id == given.words[MODEL]
        or not (provision.offer and provision.offer.only_when_chosen)
    ]


def require_result(chosen: Trial, factors: Factors, rule_key: str = MODEL) -> None:
    if factors.are_typed and chosen.rule.lacking:
        keys = (failure.form.symbol for failure in chosen.rule.lacking)
        raise CaseError(dict.fromkeys(keys, f"{chosen.rule.name} needs this factor"))
    if chosen.problem:
        raise CaseError({rule_key: chosen.problem})


def _result(trial: Trial, varied: Varied) -> RuleResult:
    if trial.problem:
        return RuleResult(trial.rule, tuple(factors_of(trial)), trial.problem)
    _, curve, valid = trial.varied(varied.input, varied.values)
    needs = trial.member.needs if trial.given.has("demand") else ()
    return RuleResult(
        trial.rule,
        tuple(factors_of(trial)),
        resistance=trial.resistance,
        governing=trial.governing,
        verifications=trial.verifications,
        withheld=trial.withheld,
        overrides=trial.overrides,
        provisos=tuple(trial.provisos()),
        quantities=(*_reported(trial), *(least_needed(trial, need) for need in needs)),
        curve=np.where(valid | (not varied.only_where_valid), curve, np.nan),
        write_working=partial(explain, trial),
    )


def _reported(trial: Trial) -> Iterator[Quantity]:
    for one in trial.reported():
        value = float(trial.terms[one.symbol]) if one.symbol else math.nan
        yield Quantity(one.key, one.label, value if math.isfinite(value) else None, one.unit)


def factors_of(trial: Trial) -> Iterator[Quantity]:
    """Beside factors with names of their own, any other model's goes by the model's id."""
    rule, named = trial.rule, {failure.id for failure in named_failures(trial.member)}
    keys = {symbol: symbol for symbol in (rule.format.factors if rule.format else ())}
    for share in rule.shares:
        if share.failure and named:
            owner, is_named = share.failure.id, share.failure.id in named
            keys |= {s: s if is_named else f"{s} of {owner}" for s in share.failure.reports}
            keys[share.factor] = share.factor if is_named else owner
    terms, primed = (trial.as_given, {}) if trial.problem else (trial.terms, trial.limited.names)
    names = {symbol: name for names in primed.values() for symbol, name in names.items()}
    for symbol, key in keys.items():
        if math.isfinite(value := float(terms[names.get(symbol, symbol)])):
            yield Quantity(key, text("{}", Symbol(symbol)), value, rule.sheet.steps[symbol].unit)
