"""What the window loads on a worker once it is on the screen, so that it opens at once."""

from collections.abc import Callable
from importlib import import_module

from nsm_gui.ui.jobs.runner import JobControl, JobRunner

PLOTS = ("nsm_gui.ui.plotting.canvas",)
THE_REST = (
    "nsm_gui.ui.design.page",
    "nsm_gui.ui.assess.panel",
    "nsm_gui.ui.calibrate.trust_panel",
    "nsm_gui.ui.report.page",
    "nsm_gui.ui.importing.dialog",
    "nsm_gui.ui.importing.memory",
)


def load(runner: JobRunner, modules: tuple[str, ...], then: Callable[[], None]) -> None:
    """None of them may make a Qt object as it is imported: that would belong to the worker."""

    def job(control: JobControl) -> None:
        for module in modules:
            if not control.should_stop():
                import_module(module)

    # A module that fails here fails again where it is used, and is reported there.
    runner.start("loading", job, lambda _: then(), lambda _: then())
