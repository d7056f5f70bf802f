import numpy as np
import pytest

from nsm_gui import InputError
from nsm_gui.core.specimens.checks import check_table
from nsm_gui.core.specimens.common_fields import FIBRE
from nsm_gui.core.specimens.kinds import KINDS


def test_models_read_newtons_and_megapascals(published):
    assert published.values("Fmax")[0] == pytest.approx(33_700)
    assert published.values("Ef")[0] == pytest.approx(161_800)
    assert published.to_frame()["Fmax [kN]"][0] == 33.7


def test_an_edit_leaves_the_old_table_as_it_was(published):
    edited = published.with_cells([0], "Lb", 1.0)
    assert (published.columns["Lb"][0], edited.columns["Lb"][0]) == (200, 1)
    assert edited.fingerprint != published.fingerprint
    with pytest.raises(ValueError, match="read-only"):
        published.columns["Lb"][0] = 1


def test_rows_keep_their_identity(published):
    edited = published.with_blank_rows(1).without_rows([0])
    assert list(edited.ids[1:]) == list(published.ids[1:])
    assert edited.ids[0] not in published.ids
    assert np.isnan(edited.columns["Lb"][0])


def test_the_row_limit(published):
    with pytest.raises(InputError, match="200,000 rows"):
        published.with_blank_rows(0, 200_000 - 127)


def test_a_modulus_in_the_wrong_unit_is_flagged(published):
    (finding,) = (
        f for f in check_table(published.with_cells([5], "Ef", 165_000)) if f.field == "Ef"
    )
    assert list(finding.rows) == [5]
    assert "check the unit" in finding.reason


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_every_spelling_of_a_choice_is_read_as_that_choice(kind):
    for field in kind.fields:
        for choice in field.choices:
            for spelling in filter(None, (choice.code, choice.meaning, *choice.spellings)):
                assert field.read(spelling) == field.read(spelling.lower()) == choice.code


def test_frp_is_no_fibre():
    assert FIBRE.read("GFRP") == "glass"
    with pytest.raises(InputError, match="is not one of carbon"):
        FIBRE.read("FRP")
