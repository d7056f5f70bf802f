"""Puts a mutant in its module's place, and loads beforehand what it cannot affect."""

import gc
import sys
import warnings
from contextlib import suppress
from importlib import import_module
from importlib.machinery import SourceFileLoader
from importlib.util import spec_from_file_location
from pathlib import Path

from tests.mutation.scope import PACKAGE


class _Withheld(BaseException):
    """A module needs the one that is to be mutated."""


class Substitute:
    """An import hook for one file. Until a source is supplied, the file cannot be imported."""

    def __init__(self, path):
        self.name = ".".join(Path(path).with_suffix("").parts).removesuffix(".__init__")
        self._file, self._code = str(Path(path).resolve()), None
        if self.name in sys.modules:
            raise RuntimeError(f"{self.name} was imported before it could be mutated.")
        sys.meta_path.insert(0, self)

    def supply(self, source):
        self._code = compile(source, self._file, "exec", dont_inherit=True)

    def find_spec(self, name, path=None, target=None):
        if name != self.name:
            return None
        if self._code is None:
            raise _Withheld
        loader = SourceFileLoader(name, self._file)
        loader.get_code = lambda _: self._code
        return spec_from_file_location(name, self._file, loader=loader)


def preload_libraries(modules):
    with warnings.catch_warnings(action="ignore"):
        for name in modules:
            if name.partition(".")[0] not in (PACKAGE, "tests", "conftest"):
                with suppress(ImportError):  # some are made by their library, not found by name
                    import_module(name)
    gc.freeze()


def preload_unaffected(modules):
    """Those of the app's modules that load while a ``Substitute`` withholds its file."""
    for name in modules:
        if name.partition(".")[0] == PACKAGE:
            with suppress(_Withheld):
                import_module(name)
    gc.freeze()
