"""Seeded random sections, and their resistance by structuralcodes with the same material laws."""

import numpy as np
from shapely import Polygon
from structuralcodes.geometry import SurfaceGeometry, add_reinforcement
from structuralcodes.materials.basic import GenericMaterial
from structuralcodes.materials.constitutive_laws import (
    Elastic,
    ElasticPlastic,
    ParabolaRectangle,
    UserDefined,
)
from structuralcodes.sections import BeamSection


def random_sections(count, seed=0):
    """From almost no FRP to far too much. Every other one is a T."""
    uniform = np.random.default_rng(seed).uniform
    b, h, fy = uniform(100, 400, count), uniform(150, 800, count), uniform(300, 650, count)
    flanged = np.where(np.arange(count) % 2, 1, np.nan)
    return {
        "b": b,
        "h": h,
        "d": 0.88 * h,
        "As": uniform(0.002, 0.02, count) * b * h,
        "fy": fy,
        "Es": np.full(count, 2e5),
        "As2": uniform(0.0001, 0.006, count) * b * h,
        "d2": 0.1 * h,
        "fy2": fy,
        "Es2": np.full(count, 2e5),
        "b_eff": flanged * b * uniform(1.2, 3, count),
        "hf": flanged * h * uniform(0.08, 0.25, count),
        "fcm": uniform(20, 65, count),
        "Af": np.geomspace(1e-6, 0.05, count) * b * h,
        "df": 0.98 * h,
        "Ef": uniform(4e4, 2.5e5, count),
        "eps_fu": uniform(0.008, 0.022, count),
        "eps_0": uniform(0, 0.001, count),
    }


def peer_moment(sections, row, limit, hognestad=False):
    s = {name: float(values[row]) for name, values in sections.items()}
    law = ParabolaRectangle(s["fcm"])
    if hognestad:
        u = np.linspace(1, 0, 21)
        law = UserDefined(
            [-0.003, *(-0.002 * u), 1],
            [-s["fcm"] * (1 - 0.15 / 1.8), *(-s["fcm"] * u * (2 - u)), 0],
        )
    half, wide, under = (
        s["b"] / 2,
        np.nan_to_num(s["b_eff"], nan=s["b"]) / 2,
        -np.nan_to_num(s["hf"], nan=1),
    )
    right = [(half, -s["h"]), (half, under), (wide, under), (wide, 0)]
    geometry = SurfaceGeometry(
        Polygon([*right, *((-y, z) for y, z in right[::-1])]),
        GenericMaterial(2400, law),
        concrete=True,
    )
    steel = GenericMaterial(7850, ElasticPlastic(s["Es"], s["fy"], eps_su=1))
    frp = GenericMaterial(
        1600, Elastic(s["Ef"], eps_u=limit), initial_strain=-s["eps_0"], strain_compatibility=True
    )
    for area, depth, material in (
        (s["As"], s["d"], steel),
        (s["As2"], s["d2"], steel),
        (s["Af"], s["df"], frp),
    ):
        geometry = add_reinforcement(geometry, (0, -depth), np.sqrt(4 * area / np.pi), material)
    return abs(BeamSection(geometry).section_calculator.calculate_bending_strength().m_y)
