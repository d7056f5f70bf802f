"""Windows' ways with standard output: EINVAL for many causes, and a narrow code page."""

import errno
import io
import os
import sys

import pytest

from nsm_gui.files.streams import with_guarded_streams


class Invalid(io.FileIO):
    def write(self, _content):
        raise OSError(errno.EINVAL, "Invalid argument")


@pytest.fixture
def print_to(monkeypatch):
    def run(raw):
        errors = io.StringIO()
        with io.TextIOWrapper(raw, "cp1252") as output, monkeypatch.context() as patch:
            patch.setattr(sys, "stdout", output)
            patch.setattr(sys, "stderr", errors)
            return with_guarded_streams("nsm", lambda: print("γ") or 0), errors.getvalue()

    return run


def test_einval_on_a_pipe_is_a_reader_that_has_gone(print_to):
    reading, writing = os.pipe()
    os.close(reading)
    assert print_to(Invalid(writing, "w")) == (0, "")


def test_einval_on_a_file_is_lost_output(print_to, tmp_path):
    told = "nsm: Cannot write the output: invalid argument.\n"
    assert print_to(Invalid(tmp_path / "out.csv", "w")) == (2, told)


def test_redirected_output_is_utf_8_whatever_the_code_page(print_to, tmp_path):
    assert print_to(io.FileIO(tmp_path / "out.csv", "w")) == (0, "")
    assert (tmp_path / "out.csv").read_text("utf-8") == "γ\n"
