"""What every panel may use."""

from dataclasses import dataclass

from nsm_gui.ui.calibrate.live import LiveCalibration
from nsm_gui.ui.documents.saving import Saving
from nsm_gui.ui.runner import JobRunner
from nsm_gui.ui.table.editor import SpecimenEditor
from nsm_gui.ui.workspace import Workspace


@dataclass(frozen=True)
class Services:
    workspace: Workspace
    runner: JobRunner
    live: LiveCalibration
    saving: Saving
    editor: SpecimenEditor
