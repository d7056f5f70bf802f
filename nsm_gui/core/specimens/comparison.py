"""Any test result, beside predictions made elsewhere or free inputs for a formula."""

from nsm_gui.core.specimens import common_fields as common
from nsm_gui.core.specimens.kind import Field, Kind
from nsm_gui.core.specimens.spelling import names

_QUANTITY = "([vmpfnrt]|tau)?[unr]?"

MEASURED = Field(
    "measured",
    "The test result",
    numeric=True,
    title="Measured",
    any_unit=True,
    spellings=names("experiment, experimental, observed, actual, test result, measured value"),
    vague_spellings=names("Fmax, Pmax, Pu, Vu, Mu, ultimate load, bond strength"),
    pattern=f"{_QUANTITY}(exp|test|meas|measured|obs)",
)
PREDICTED = Field(
    "predicted",
    "A model's prediction of the test result",
    numeric=True,
    title="Predicted",
    any_unit=True,
    repeatable=True,
    optional=True,
    spellings=names("theory, theoretical"),
    pattern=f"(?!.*(ratio|err|diff|mode$|failuremode|deflect|displ|slip|strain))({_QUANTITY}(pred|calc).*|[vmpfnr]th.*|[vmpfnr](cal|model))",
)

COMPARISON = Kind(
    id="comparison",
    name="Measured against predicted",
    fields=(common.SOURCE, common.SPECIMEN, MEASURED, PREDICTED, common.NOTE),
    measured=MEASURED.name,
)
