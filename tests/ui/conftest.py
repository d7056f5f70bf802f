import pytest
from PySide6.QtCore import QCoreApplication, QEvent

from nsm_gui.core.project import Project
from nsm_gui.ui.shell.main_window import MainWindow
from tests.support import SMALL_CSV
from tests.ui.designer import Designer
from tests.ui.user import User


@pytest.fixture(autouse=True)
def _windows_are_deleted():
    """Qt would keep them until an event loop runs, in the middle of another test."""
    yield
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


@pytest.fixture
def user(qtbot, qapp, published):
    qapp.setStyle("Fusion")
    window = MainWindow(Project.of(published))
    window.show()
    user = User(qtbot, window)
    user.wait_until(lambda: window.live.result)
    user.settle()
    yield user
    simulating = window.live.is_simulating and window.runner.is_busy()
    user.leave()
    window.deleteLater()
    assert not simulating, "The test left a simulation running."


@pytest.fixture
def window(user):
    return user.window


@pytest.fixture
def small_csv(tmp_path):
    path = tmp_path / "lab.csv"
    path.write_text(SMALL_CSV)
    return path


@pytest.fixture
def designer(user):
    return Designer(user)
