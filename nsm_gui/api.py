"""The parts of the public interface that join several layers."""

from collections.abc import Iterable, Mapping
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING
from warnings import warn

from nsm_gui.core.calibration import assessment
from nsm_gui.core.calibration.results import Calibration
from nsm_gui.core.design.cases import AnyDesign, design_case
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.files.case_file import case_from_keys, load_case
from nsm_gui.reports import accounts

if TYPE_CHECKING:
    import pandas as pd


def assess(table: SpecimenTable, models: Iterable[str] | None = None) -> "pd.DataFrame":
    """Statistics of test over prediction, with a row for each model that has specimens.

    Each model that has none gives a ``UserWarning`` with the reasons.
    """
    import pandas as pd

    options = assessment.AssessmentOptions(models=None if models is None else tuple(models))
    found = assessment.assess(table, options=options)
    records = {m.state.id: found.record(m.scores, m.sample) for m in found.models if m.scores}
    for model in (model for model in found.models if not model.scores):
        warn(" ".join(accounts.lines([(model.state.id, model.sample)])), stacklevel=2)
    return pd.DataFrame.from_dict(records, orient="index")


def design(
    case: Mapping[str, object] | str | PathLike[str], calibration: Calibration | None = None
) -> AnyDesign:
    """Check a case, from a TOML file or its keys. Calibrated factors need ``calibration``."""
    loaded = case_from_keys(case) if isinstance(case, Mapping) else load_case(Path(case))
    return design_case(loaded.case, calibration)
