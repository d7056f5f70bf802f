"""The ``nsm-gui`` command."""

import argparse
import gc
import os
import sys
import traceback
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import NoReturn

from nsm_gui.files.streams import with_guarded_streams
from nsm_gui.version import APP_NAME, __version__


def main(argv: Sequence[str] | None = None) -> int:
    given = sys.argv[1:] if argv is None else argv
    start = partial(_start, given)
    if sys.stderr is None and "--self-test" in given:  # started without a console, as on Windows
        from nsm_gui.ui.diagnostics.log import with_log

        return with_log(start)
    return start() if sys.stdout is None else with_guarded_streams("nsm-gui", start)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        """Without a console, a wrong shortcut would otherwise seem to do nothing."""
        if sys.stderr is not None:
            super().error(message)
        from PySide6.QtWidgets import QApplication

        from nsm_gui.ui.widgets.dialogs import tell

        _application = QApplication.instance() or QApplication([self.prog])
        tell(None, f"{APP_NAME} cannot start with this command line.", message)
        sys.exit(2)


def _start(given: Sequence[str]) -> int:
    # The arrays are small, and the library's idle threads would spin on the window's core.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.disable()  # while starting there is no garbage, and later the job runner collects it
    from nsm_gui.files.options import add_file_options

    parser = _Parser(prog="nsm-gui", description=f"Open {APP_NAME}.", allow_abbrev=False)
    add = parser.add_argument
    add_file_options(parser)
    add("--self-test", action="store_true", help="calibrate, export reports and exit")
    add(
        "--screenshot",
        type=Path,
        metavar="OUT.png",
        help="with --self-test, save a picture of the window",
    )
    add("--theme", choices=("system", "light", "dark"))
    add("--version", action="version", version=f"{APP_NAME} {__version__}")
    arguments = parser.parse_args(given)
    if arguments.screenshot and not arguments.self_test:
        parser.error("--screenshot goes with --self-test")

    screens = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    if sys.platform == "linux" and not any(map(os.environ.get, screens)):
        if not arguments.self_test:
            parser.error("there is no screen to open the window on. The nsm command needs none.")
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    return _run(arguments, given)


def _run(arguments: argparse.Namespace, given: Sequence[str]) -> int:
    # Imported here so that --help is instant and needs none of Qt's system libraries.
    from PySide6.QtGui import QIcon
    from PySide6.QtWidgets import QApplication

    from nsm_gui.core.errors import InputError
    from nsm_gui.core.project import Project
    from nsm_gui.files.bundled import resource_file
    from nsm_gui.files.examples import EXAMPLES, pullout_tests
    from nsm_gui.files.options import import_choices
    from nsm_gui.ui.documents.opening import FinderRequests
    from nsm_gui.ui.preferences import recall
    from nsm_gui.ui.shell.main_window import MainWindow
    from nsm_gui.ui.widgets.failures import catch_unexpected_errors
    from nsm_gui.ui.widgets.theme import apply_theme

    # macOS also sends each argument as a file to open, and Qt drops those that it has been given.
    application = QApplication(["nsm-gui", *(given if sys.platform == "darwin" else ())])
    application.setApplicationName(APP_NAME)
    application.setWindowIcon(QIcon(str(resource_file("icon.svg"))))
    application.setStyle("Fusion")
    apply_theme(arguments.theme or recall("theme", "system"))

    if not arguments.self_test:
        catch_unexpected_errors()
        window = MainWindow(Project.of(pullout_tests()))
        if not (arguments.file or arguments.example):
            window.welcome.offer_once()
        window.show_as_last_time()
        if arguments.file:
            window.opening.open(arguments.file, import_choices(arguments))
        elif arguments.example:
            window.opening.open_example(EXAMPLES[arguments.example][1])
        if sys.platform == "darwin":
            application.installEventFilter(FinderRequests(window.opening))
        window.autosave.offer_recovery()
        status = application.exec()
        window.runner.shut_down()
        return status

    from nsm_gui.files.opening import open_project
    from nsm_gui.ui.diagnostics.self_test import run_self_test

    try:
        window = MainWindow(
            open_project(arguments.file, import_choices(arguments), partial(print, file=sys.stderr))
        )
        try:
            window.show()
            run_self_test(window, arguments.screenshot)
        finally:
            window.close_without_asking()
    except InputError as error:
        print(f"nsm-gui: {error}", file=sys.stderr)
        return 2
    except Exception:
        traceback.print_exc()
        return 1
    return 0
