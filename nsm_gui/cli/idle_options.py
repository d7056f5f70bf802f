"""Options that were given and change nothing. None is ignored without a word."""

import argparse
from collections.abc import Iterator

from nsm_gui.core.calibration.assessment import Assessment, AssessmentOptions
from nsm_gui.core.calibration.results import Calibration
from nsm_gui.core.calibration.settings import MONTE_CARLO, PREDICTIVE
from nsm_gui.core.materials import CONCRETE, Level


def _said(arguments: argparse.Namespace, why: str, *options: str) -> Iterator[str]:
    for option in options:
        value = getattr(arguments, option.replace("-", "_"), None)
        if not (value is None or value is False or value == []):
            yield f"--{option} has no effect {why}."


def idle_in_assessment(arguments: argparse.Namespace, options: AssessmentOptions) -> Iterator[str]:
    if not (options.property_column or arguments.save):
        yield from _said(arguments, "without --property", "known-cov")


def idle_in_assess(arguments: argparse.Namespace, assessment: Assessment) -> Iterator[str]:
    if arguments.save:  # the project keeps them
        return
    yield from idle_in_assessment(arguments, assessment.options)
    yield from _said(arguments, "on an assessment; it is for a calibration", "random")
    if not any(model.scores for model in assessment.models):
        yield from _said(arguments, "without a model's predictions", "inverse")


def idle_in_calibration(
    arguments: argparse.Namespace, calibration: Calibration, with_trust: bool, assessed: bool
) -> Iterator[str]:
    if calibration.settings.method != MONTE_CARLO:
        why = f"without --method {MONTE_CARLO}"
        yield from _said(arguments, why, "threads")
        if not arguments.save:
            yield from _said(arguments, why, "draws", *["seed"] * (not with_trust))
    if arguments.save:
        return
    if calibration.settings.method == PREDICTIVE:
        yield from _said(arguments, f"on the factors of --method {PREDICTIVE}", "family")
    ties = (t for r in calibration.limit_states for t in r.limit_state.random_inputs.values())
    if not any(tie.material == CONCRETE and tie.level is Level.DESIGN for tie in ties):
        why = "here: no chosen limit state takes the concrete's design strength"
        yield from _said(arguments, why, "gamma-c")
    if not assessed:
        yield from _said(arguments, "without the assessment", "inverse", "property", "known-cov")
        if not arguments.refit:
            yield from _said(arguments, "on a calibration without --refit", "group-by")
