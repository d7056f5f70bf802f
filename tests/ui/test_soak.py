import gc
import threading

import pytest

from nsm_gui import calibrate
from nsm_gui.core.calibration.results import Calibration
from tests.ui.soak import Restless


def calibrations_alive():
    return sum(type(thing) is Calibration for thing in gc.get_objects())


@pytest.mark.exhaustive
def test_500_random_actions(user, window, published):
    restless = Restless(user, seed=1)
    restless.rest()
    before = calibrations_alive()
    restless.act(500)
    restless.rest()
    assert calibrations_alive() - before < 20
    assert window.workspace.history.count() > 100
    assert window.workspace.table.fingerprint != published.fingerprint

    if window.workspace.settings.method == "monte-carlo":  # let it run to its end
        restless.start()
        user.settle()
    fresh = calibrate(window.workspace.table, window.workspace.settings)
    assert fresh.factors
    assert [f.record() for f in window.live.settled.factors] == [f.record() for f in fresh.factors]
    first = next(result.illustrated for result in fresh.limit_states if result.factors)
    shown = map(user.factor, range(window.pages.factors.model.rowCount()))
    assert next(value for value in shown if value != "none") == f"{first.value:.3f}"

    restless.start()
    window.close_without_asking()
    assert threading.enumerate() == [threading.main_thread()]
