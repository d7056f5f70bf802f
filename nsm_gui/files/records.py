"""Settings as plain JSON values, and back."""

from dataclasses import asdict
from typing import Any, TypeVar

from nsm_gui.core.calibration.settings import Settings
from nsm_gui.core.models.materials import Materials
from nsm_gui.core.probability.distributions import FAMILIES, Distribution

Expected = TypeVar("Expected")


def expect(value: object, kind: type[Expected]) -> Expected:
    """A stored value, checked to be of the type that the format gives it."""
    if kind is float and type(value) is int:
        value = float(value)
    if type(value) is not kind:
        raise ValueError(f"{str(value)[:40]!r} stands where a {kind.__name__} should")
    return value


def settings_record(settings: Settings) -> dict[str, Any]:
    return {
        "method": settings.method,
        "beta": settings.beta,
        "alpha_r": settings.alpha_r,
        "models": settings.models,
        "families": dict(settings.families),
        "draws": settings.draws,
        "seed": settings.seed,
        "materials": {
            **asdict(settings.materials),
            "ffu": _distribution_record(settings.materials.ffu),
            "Ef": _distribution_record(settings.materials.Ef),
        },
    }


def settings_from_record(record: dict[str, Any]) -> Settings:
    materials, models = record["materials"], record["models"]
    return Settings(
        method=expect(record["method"], str),
        beta=expect(record["beta"], float),
        alpha_r=expect(record["alpha_r"], float),
        models=None if models is None else tuple(expect(m, str) for m in expect(models, list)),
        families={key: expect(f, str) for key, f in expect(record["families"], dict).items()},
        draws=expect(record["draws"], int),
        seed=expect(record["seed"], int),
        materials=Materials(
            ffu=_distribution(materials["ffu"]),
            Ef=_distribution(materials["Ef"]),
            fc_family=expect(materials["fc_family"], str),
            fc_cov=expect(materials["fc_cov"], float),
            gamma_c=expect(materials["gamma_c"], float),
        ),
    )


def _distribution_record(distribution: Distribution) -> dict[str, Any]:
    return {"family": distribution.family, **vars(distribution)}


def _distribution(record: dict[str, Any]) -> Distribution:
    parameters = {k: expect(v, float) for k, v in expect(record, dict).items() if k != "family"}
    return FAMILIES[expect(record["family"], str)](**parameters)
