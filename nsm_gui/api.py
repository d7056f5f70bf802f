"""The parts of the public interface that join several layers."""

from collections.abc import Iterable, Mapping
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING
from warnings import warn

from nsm_gui.core.calibration import assessment
from nsm_gui.core.calibration.results import Calibration
from nsm_gui.core.calibration.screening.by_name import EVERY_FLAG, flags_named, without_named
from nsm_gui.core.calibration.settings import Settings
from nsm_gui.core.design.cases import AnyDesign, design_case
from nsm_gui.core.specimens.common_fields import SOURCE, SPECIMEN
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.files.case_file import case_from_keys, load_case
from nsm_gui.files.examples import pullout_tests
from nsm_gui.reports import accounts

if TYPE_CHECKING:
    import pandas as pd

_FLAG_COLUMNS = ["flag", "row", "sheet_row", "specimen", "study", "remark", "rule", "hint"]


def assess(
    table: SpecimenTable,
    models: Iterable[str] | None = None,
    modes: Mapping[str, tuple[str, ...]] | None = None,
) -> "pd.DataFrame":
    """Statistics of test over prediction, with a row for each model that has specimens.

    Each model that has none gives a ``UserWarning`` with the reasons. ``modes`` restricts models
    to failure modes, as in ``Settings``.
    """
    import pandas as pd

    options = assessment.AssessmentOptions(models=None if models is None else tuple(models))
    settings = Settings(modes=modes or {})
    settings.limit_states(table)  # refuses an id that is not known
    found = assessment.assess(table, settings, options)
    records = {m.state.id: found.record(m.scores, m.sample) for m in found.models if m.scores}
    for model in (model for model in found.models if not model.scores):
        warn(" ".join(accounts.lines([(model.state.id, model.sample)])), stacklevel=2)
    return pd.DataFrame.from_dict(records, orient="index")


def screen(table: SpecimenTable) -> "pd.DataFrame":
    """The ticked rows that look wrong, with a line for each flag of each. It changes nothing."""
    import pandas as pd

    specimens, studies = table.columns[SPECIMEN.name], table.columns[SOURCE.name]
    lines = [
        (
            flag.suspicion.value,
            row + 1,
            int(table.row_numbers[row]),
            specimens[row],
            studies[row],
            flag.remark(row),
            str(flag.rule),
            flag.hint,
        )
        for flag in flags_named(table, EVERY_FLAG)
        for row in flag.rows.tolist()
    ]
    return pd.DataFrame(lines, columns=_FLAG_COLUMNS)


def leave_out(
    table: SpecimenTable, *, flags: Iterable[str] = (), studies: Iterable[str] = ()
) -> SpecimenTable:
    """A copy with the rows of these flags and studies unticked, and the reason in their notes."""
    return without_named(table, _names(flags), _names(studies))


def _names(given: Iterable[str]) -> list[str]:
    return [given] if isinstance(given, str) else [str(name) for name in given]


def design(
    case: Mapping[str, object] | str | PathLike[str], calibration: Calibration | None = None
) -> AnyDesign:
    """Check a case, from a TOML file or its keys. Calibrated factors need ``calibration``."""
    loaded = case_from_keys(case) if isinstance(case, Mapping) else load_case(Path(case))
    return design_case(loaded.case, calibration, pullout_tests)
