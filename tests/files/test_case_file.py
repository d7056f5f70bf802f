import contextlib
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nsm_gui import InputError, Settings, calibrate, design
from nsm_gui.core.design.checks import CHECKS
from nsm_gui.core.members.case import relevant_inputs
from nsm_gui.core.members.wording import as_listed, suggestion
from nsm_gui.core.provisions.own import OwnModel
from nsm_gui.files.case_file import case_from_keys, load_case
from tests.support import ANCHORAGE, case_file


def test_case_and_spaces_do_not_matter(nsm, tmp_path):
    keys = ANCHORAGE | {"shape": "rectangular", "factors": "published", "units": "SI"}
    loose = {
        f'" {key.swapcase()}"': f" {value.swapcase()} " if isinstance(value, str) else value
        for key, value in keys.items()
    }
    status, output, _ = nsm("design", case_file(tmp_path / "c.toml", loose), "--json")
    assert status == 0
    assert json.loads(output)["resistance"] == pytest.approx(35.79, abs=0.005)
    assert output == nsm("design", case_file(tmp_path / "c.toml", keys), "--json")[1]


def test_words_that_switch_other_keys_on_and_text_that_stays_as_typed():
    loaded = case_from_keys(
        {"Check": "Flexure", "Technique": "EBR", "wf": 100, "Factors": "Typed", "ETA": 0.8}
        | {"concrete": "c 30/37", "Units": "us", "Paper": "letter", "Name": "Beam B"}
    )
    assert loaded.case.values == {
        "technique": "ebr", "wf": 2540, "factors": "typed", "eta": 0.8, "concrete": "C30/37",
    }  # fmt: skip
    assert (loaded.case.name, loaded.details.paper) == ("Beam B", "Letter")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"check": "Ancorage"}, "did you mean anchorage"),
        ({"fibre": "Carbn"}, "did you mean carbon"),
        ({"concrete": "C30-37"}, "did you mean C30/37"),
        ({"model": "acii"}, "did you mean aci"),
        ({"paper": "Leter"}, "paper: .* did you mean Letter"),
        ({"units": "metric"}, '"metric" is not one of SI or US.$'),
        ({"LB": 300}, 'Lb: it is given twice, as "Lb" and as "LB"'),
        ({"Check": "shear"}, "check: it is given twice"),
        ({"logo": "a\0.png"}, "logo: must be the name of a file"),
    ],
)
def test_what_is_still_refused(change, message):
    with pytest.raises(InputError, match=message):
        design(ANCHORAGE | change)


def test_a_misspelt_check_key_is_named():
    with pytest.raises(InputError, match='"chek" is not a key'):
        case_from_keys({"chek": "shear"})


def test_keys_that_differ_only_in_case_are_never_guessed():
    assert [as_listed(typed, ["Ef", "ef"]) for typed in ("Ef ", "ef", "EF")] == ["Ef", "ef", "EF"]
    assert suggestion("EF", ["Ef", "ef"]) == "did you mean Ef or ef"


def test_an_own_model_that_differs_from_ours_only_in_case(published):
    own = OwnModel("SA", "Mine", "5 * pf * Lb", modes=("C", "A", "F/A", "A/C"))
    calibration = calibrate(published, Settings().with_own_models(own))
    keys = ANCHORAGE | {"factors": "calibrated"}
    assert design(keys | {"model": "SA"}, calibration).chosen.name == "Mine"
    with pytest.raises(InputError, match=r"did you mean (sa or SA|SA or sa)"):
        design(keys | {"model": "Sa"}, calibration)


@pytest.mark.parametrize("value", ["9" * 5000, "[" * 5000], ids=["long", "deep"])
def test_a_value_that_the_toml_reader_gives_up_on(tmp_path, value):
    (tmp_path / "c.toml").write_text(f"Lb = {value}")
    with pytest.raises(InputError, match="not valid TOML"):
        load_case(tmp_path / "c.toml")


KEYS = sorted({one.key for check in CHECKS.values() for one in check.inputs})
KEYS += ["check", "name", "units", "tests", "logo", "date", "paper", "LB", "a.b", '""']
VALUES = st.sampled_from(
    [
        *("nan", "inf", "-inf", "0", "-1", "5", "1e-320", "1e300", "9" * 400, "0x" + "f" * 4000),
        *("true", "[]", "[1]", "{}", "2026-01-31", "12:00:00", '""', '"."', '"\\u0000"', '"1,5"'),
        *('"Round"', '"typed"', '"calibrated"', '"US"', '"ebr"', '"strength"', '"shear"'),
    ]
) | st.text(max_size=5).map(json.dumps)


@settings(max_examples=200)
@given(
    check=st.sampled_from(list(CHECKS)),
    changes=st.dictionaries(st.sampled_from(KEYS), VALUES, max_size=2),
    stray=st.just(b"") | st.binary(max_size=4),
)
@pytest.mark.exhaustive
def test_any_file_is_a_design_or_an_input_error(tmp_path, check, changes, stray):
    example = CHECKS[check].example
    used = (one.key for one in relevant_inputs(example, CHECKS[check].inputs) if one.key in example)
    keys = {"check": f'"{check}"', **{key: json.dumps(example[key]) for key in used}}
    lines = "".join(f"{key} = {value}\n" for key, value in (keys | changes).items())
    (tmp_path / "c.toml").write_bytes(lines.encode() + stray)
    with contextlib.suppress(InputError):
        assert design(tmp_path / "c.toml").chosen.resistance > 0
