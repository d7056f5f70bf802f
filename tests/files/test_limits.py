"""Each limit is refused by name, in a process that may not take much memory."""

import os
import subprocess
import sys
import zipfile

import openpyxl
import pytest

from tests.files.sheets import clean_rows, ods_cell, preview, write_ods, write_xlsx

CAPPED = """
import sys
from nsm_gui.cli import main
if sys.platform == "linux":
    import resource
    in_use = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_AS, (in_use + 300 * 2**20,) * 2)
sys.exit(main(["specimens", sys.argv[1]]))
"""


def many_rows(path):
    path.write_text("Lb [mm],Fmax [kN]\n" + "100,30.5\n" * 4_000_000)


def one_row_too_many(path):
    path.write_text("Lb [mm],Fmax [kN]\n" + "100,30.5\n" * 200_001)


def many_columns(path):
    path.write_text(",".join(f"c{n}" for n in range(501)) + "\n" + "1," * 500 + "1\n")


def one_endless_line(path):
    path.write_text("12," * 10_000_000)


def large_file(path):
    with path.open("wb") as file:
        file.truncate(100 * 2**20 + 1)


def stray_cell(address):
    def write(path):
        book = openpyxl.Workbook()
        book.active["A1"], book.active[address] = "Fmax", 1
        book.save(path)

    return write


def repeated_ods_rows(path):
    row = (
        f'<table:table-row table:number-rows-repeated="90000000">{ods_cell(1.0)}</table:table-row>'
    )
    write_ods(path, clean_rows(True), after=row)


def bomb(path):
    write_xlsx(path, clean_rows(True))
    with (
        zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/big.xml", "w") as part,
    ):
        part.writelines(bytes(2**20) for _ in range(1025))


@pytest.mark.exhaustive(unless={"write": [many_rows, many_columns]})
@pytest.mark.parametrize(
    ("write", "limit"),
    [
        (many_rows, "200,000 rows"),
        (one_row_too_many, "200,000 rows"),
        (many_columns, "500 columns"),
        (one_endless_line, "500 columns"),
        (large_file, "100 MB"),
        (stray_cell("XFD9"), "500 columns"),
        (stray_cell("Z1048576"), "200,000 rows"),
        (stray_cell("SA199999"), "25,000,000 cells"),
        (repeated_ods_rows, "200,000 rows"),
        (bomb, "1 GB"),
    ],
)
def test_refused(tmp_path, write, limit):
    write(tmp_path / "big")
    run = subprocess.run(
        [sys.executable, "-c", CAPPED, tmp_path / "big"],
        capture_output=True,
        text=True,
        check=False,
        env={**os.environ, "MALLOC_ARENA_MAX": "1"},
    )
    assert run.returncode == 2, run.stderr
    assert f"limit of {limit}" in run.stderr


def test_a_table_at_the_limit_opens_and_empty_formatting_does_not_count(tmp_path):
    (tmp_path / "t.csv").write_text("Lb [mm],Fmax [kN]\n" + "100,30.5\n" * 200_000 + ",\n" * 50_000)
    assert len(preview(tmp_path / "t.csv").table) == 200_000

    book = openpyxl.load_workbook(write_xlsx(tmp_path / "t.xlsx", clean_rows(True)))
    book.active["XFD1048576"].number_format = "0.0"
    book.save(tmp_path / "t.xlsx")
    assert len(preview(tmp_path / "t.xlsx").table) == 6
