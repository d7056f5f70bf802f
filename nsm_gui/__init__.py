"""NSM Studio: Eurocode partial safety factors for FRP-strengthened concrete.

The names here are the public interface, described in ``docs/python.md``. Submodules are internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from nsm_gui.version import __version__

if TYPE_CHECKING:
    from nsm_gui.api import assess, design, leave_out, screen
    from nsm_gui.core.calibration.procedure import calibrate
    from nsm_gui.core.calibration.settings import Settings
    from nsm_gui.core.errors import InputError
    from nsm_gui.core.materials import Materials
    from nsm_gui.core.probability.distributions import Lognormal, Normal, Weibull
    from nsm_gui.files.export import save_specimens
    from nsm_gui.files.opening import load_specimens
    from nsm_gui.reports.export import export_report

# Loaded on first use, so that the commands start without what they do not need.
_HOMES = {
    "InputError": "core.errors",
    "Lognormal": "core.probability.distributions",
    "Materials": "core.materials",
    "Normal": "core.probability.distributions",
    "Settings": "core.calibration.settings",
    "Weibull": "core.probability.distributions",
    "assess": "api",
    "design": "api",
    "leave_out": "api",
    "screen": "api",
    "calibrate": "core.calibration.procedure",
    "export_report": "reports.export",
    "load_specimens": "files.opening",
    "save_specimens": "files.export",
}

__all__ = [
    "InputError",
    "Lognormal",
    "Materials",
    "Normal",
    "Settings",
    "Weibull",
    "__version__",
    "assess",
    "calibrate",
    "design",
    "export_report",
    "leave_out",
    "load_specimens",
    "save_specimens",
    "screen",
]


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
