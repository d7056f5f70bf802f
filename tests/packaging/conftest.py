import importlib

import pytest

from tests.support import ROOT


@pytest.fixture(scope="module")
def script():
    """Imports a script of the packaging folder by its name."""
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(ROOT / "packaging")
        yield importlib.import_module
