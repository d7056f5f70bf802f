"""What every panel may use."""

from dataclasses import dataclass

from nsm_gui.ui.documents.saving import Saving
from nsm_gui.ui.jobs.runner import JobRunner
from nsm_gui.ui.state.live import LiveCalibration
from nsm_gui.ui.state.workspace import Workspace
from nsm_gui.ui.table.editor import SpecimenEditor


@dataclass(frozen=True)
class Services:
    workspace: Workspace
    runner: JobRunner
    live: LiveCalibration
    saving: Saving
    editor: SpecimenEditor
