"""A whole beam's verdict in words, with all that it rests on."""

from collections.abc import Iterable, Iterator
from typing import Literal

from nsm_gui.core.design.beam.results import BeamCheck, BeamDesign, Outcome, RouteResult
from nsm_gui.core.notation import Text, text
from nsm_gui.core.numbers import rounded_up
from nsm_gui.core.specimens.units import MM
from nsm_gui.core.typesetting import typeset
from nsm_gui.reports.document import Paragraph, Words

_HEADLINES = {
    Outcome.PASS: "PASS",
    Outcome.CONDITIONAL: "CONDITIONAL pass",
    Outcome.FAIL: "FAIL",
    Outcome.NO_VERDICT: "No verdict",
}
_STYLES: dict[Outcome, Literal["pass", "conditional", "fail", "warning"]] = {
    Outcome.PASS: "pass",
    Outcome.CONDITIONAL: "conditional",
    Outcome.FAIL: "fail",
    Outcome.NO_VERDICT: "warning",
}


def headline(route: RouteResult) -> str:
    return _HEADLINES[route.outcome]


def verdict(design: BeamDesign, route: RouteResult | None = None) -> Paragraph:
    """Of the deciding route, unless another is given."""
    route = route or design.chosen
    sentences = (*_findings(design, route), *provisos(design, route), *_strip(design))
    return Paragraph(_joined(sentences), _STYLES[route.outcome])


def bare_verdict(design: BeamDesign) -> Paragraph:
    """For a page that lists the ``provisos`` right below it."""
    route = design.chosen
    holds = ["It holds only with what is stated below."] * (route.outcome is Outcome.CONDITIONAL)
    sentences = (*_findings(design, route), *holds, *_strip(design))
    return Paragraph(_joined(sentences), _STYLES[route.outcome])


def for_comparison(design: BeamDesign, route: RouteResult) -> Text:
    """Of a route that does not decide. Its waivers are those of the one that does."""
    conditions = [one for one in route.conditions if one not in design.chosen.conditions]
    own = (text("Its own condition: {}.", typeset(one)) for one in conditions)
    return _joined(("For comparison only:", *_findings(design, route), *own))


def provisos(design: BeamDesign, route: RouteResult) -> Iterator[Text]:
    """Every waiver, override and condition."""
    for check in route.waived:
        yield text(
            "Waived: {}, which {}. The designer’s reason: “{}”.",
            _in_a_sentence(check),
            _own_result(design, route, check),
            check.waiver,
        )
    for doubt, reason in route.overrides:
        yield text("Overridden: {}. The designer’s reason: “{}”.", typeset(doubt), reason)
    yield from (text("Condition: {}.", typeset(one)) for one in route.conditions)


def by(route: RouteResult) -> str:
    """As in "by the Eurocode route" and "by ACI 440.2R-17"."""
    return f"by {'the ' * route.name.endswith('route')}{route.name}"


def _joined(sentences: Iterable[Words]) -> Text:
    parts = list(sentences)
    return text(" ".join(["{}"] * len(parts)), *parts)


def _in_a_sentence(check: BeamCheck) -> str:
    return check.name[0].lower() + check.name[1:]


def _findings(design: BeamDesign, route: RouteResult) -> Iterator[Words]:
    lead, governing = f"{headline(route)} {by(route)}", route.governing
    if route.outcome is Outcome.NO_VERDICT:
        yield text("{}: {}.", lead, typeset(route.withheld.removesuffix(".")))
    elif route.outcome is Outcome.FAIL:
        yield f"{lead}."
        yield from (typeset(f"{check.name}: {_failure(design, check)}.") for check in route.failed)
        if route.withheld:
            yield text("Not every check has a verdict: {}.", typeset(route.withheld))
    elif governing and governing.utilisation is not None:
        use = rounded_up(governing.utilisation, 2)
        of = " of the checks that are not waived" * bool(route.waived)
        yield f"{lead}. The greatest utilisation{of} is {use}, for {_in_a_sentence(governing)}."
    else:
        yield f"{lead}."


def _failure(design: BeamDesign, check: BeamCheck) -> str:
    """Its numbers are given only if they are what fails."""
    if check.shown.passes or not check.is_strength or check.resistance < 0:
        return check.cause
    demand, resistance = (design.case.show(v, check.unit) for v in (check.demand, check.resistance))
    causes = (
        part.otherwise + f" ({demand} against {resistance})" * (part is check.shown)
        for part in check.parts
        if not part.passes
    )
    return "; ".join(causes)


def _own_result(design: BeamDesign, route: RouteResult, check: BeamCheck) -> Words:
    if check.passes is None:
        return text("has no verdict, as {}", typeset(check.withheld))
    if not check.passes:
        return typeset(f"FAILS, as {_failure(design, check)}")
    if check.is_strength and check.utilisation is not None:
        return f"passes with a utilisation of {rounded_up(check.utilisation, 2)}"
    return "passes"


def _strip(design: BeamDesign) -> Iterator[str]:
    if design.beam.makeup.is_slab:
        width = design.case.show(design.beam.given["b"], MM)
        yield f"Values are for a strip of the slab {width} wide."
