"""What would give a verdict to a design that its tests deny one."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from weakref import WeakKeyDictionary

from nsm_gui.core.calibration.procedure import calibrate
from nsm_gui.core.calibration.results import Calibration
from nsm_gui.core.calibration.screening.flags import Suspicion
from nsm_gui.core.calibration.screening.screen import screen
from nsm_gui.core.calibration.settings import PREDICTIVE
from nsm_gui.core.design.factors import Factors
from nsm_gui.core.design.left_out import is_of_one_mode, named_modes
from nsm_gui.core.design.rules import Rule, Share
from nsm_gui.core.design.verdicts import OVERRIDE_SAMPLE, OVERRIDE_SCOPE
from nsm_gui.core.notation import quoted
from nsm_gui.core.project import Study
from nsm_gui.core.specimens.numbering import rows_named

_MORE_TESTS = "It takes more tests like this case."


@dataclass(frozen=True, eq=False)
class Remedy:
    id: str
    """Programs may rely on it."""
    words: str
    step: str = ""
    """The name of ``applied``, if it can be done in one step."""
    applied: Callable[[Study], Study] | None = None
    """To the study that designs the case."""

    def record(self) -> dict[str, object]:
        return {"id": self.id, "advice": self.words}


Withheld = Callable[[Calibration], str]
"""Why the case would have no verdict with another calibration."""

_predictive: WeakKeyDictionary[Calibration, Calibration] = WeakKeyDictionary()


def remedies(rule: Rule, factors: Factors, withheld: str, retry: Withheld) -> tuple[Remedy, ...]:
    calibration, reasons = factors.calibration, factors.given.words
    if not (calibration and withheld):
        return ()
    found: list[Remedy] = []
    if OVERRIDE_SAMPLE not in reasons and any(s.coverage.unsound for s in rule.shares):
        found.append(_without_impossible(calibration))
    if OVERRIDE_SCOPE not in reasons:
        found += (one for share in rule.shares for one in _with_modes(share, calibration))
    # Where other tests are needed first, nobody can tell whether they will be too few.
    lacks = OVERRIDE_SCOPE not in reasons and any(s.coverage.lacks for s in rule.shares)
    is_short = OVERRIDE_SAMPLE not in reasons and any(s.coverage.too_few for s in rule.shares)
    if is_short and not (found or lacks):
        found.append(_for_few_tests(calibration, withheld, retry))
    return tuple(found)


def _for_few_tests(calibration: Calibration, withheld: str, retry: Withheld) -> Remedy:
    if calibration.settings.method == PREDICTIVE:
        nothing = "So few tests leave even the predictive method no design resistance."
        return Remedy("more-tests", f"{nothing} {_MORE_TESTS}")
    if calibration not in _predictive:
        settings = replace(calibration.settings, method=PREDICTIVE)
        _predictive[calibration] = calibrate(calibration.table, settings)
    still = retry(_predictive[calibration])
    if not still:
        return Remedy(
            PREDICTIVE,
            "The predictive method allows for how few the tests are, and gives this case a "
            "verdict with a more cautious factor. It changes every factor of the table "
            f"{quoted(calibration.table.name)}.",
            "Use predictive",
            lambda study: replace(study, settings=replace(study.settings, method=PREDICTIVE)),
        )
    if still in withheld:
        first = "The predictive method allows for few tests, but this must be put right first"
        return Remedy("other-cause", f"{first}: {still}.")
    return Remedy("more-tests", f"The predictive method would give no verdict either: {still}.")


def _without_impossible(calibration: Calibration) -> Remedy:
    table, screening = calibration.table, screen(calibration.table)
    flags = screening.of(Suspicion.STRONGER)
    numbers = table.row_numbers[screening.flagged(Suspicion.STRONGER)]

    def applied(study: Study) -> Study:
        return replace(study, table=screening.without(flags)) if study.table is table else study

    return Remedy(
        "impossible-tests",
        f"The table {quoted(table.name)} has results that are stronger than possible, in "
        f"{rows_named(numbers)}. Correct the cells from the source, or leave the rows out. The "
        "report then gives the factor with and without them.",
        "Leave them out",
        applied,
    )


def _with_modes(share: Share, calibration: Calibration) -> Iterator[Remedy]:
    lost, own = share.coverage.restricted, share.coverage.own
    if not (lost and share.failure):
        return
    state = calibration.result_of(share.failure.id).limit_state
    lead = f"This member can also fail in mode {named_modes(lost)}"
    if own and (
        is_of_one_mode(own, calibration.table) or not set(lost) <= set(state.modes or lost)
    ):
        advice = f"{lead}, which {quoted(own.name)} is not for. Use a model that covers every mode."
        yield Remedy("failure-modes", advice)
        return
    yield Remedy(
        "failure-modes",
        f"{lead}, so {quoted(state.name)} must be calibrated on those tests too. Widen its "
        "restriction to failure modes.",
        "Add these modes",
        partial(_restricted_to, state.id, (*state.only_modes, *lost)),
    )


def _restricted_to(name: str, codes: tuple[str, ...], study: Study) -> Study:
    return replace(study, settings=study.settings.with_modes(name, codes))
