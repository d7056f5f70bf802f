"""The single changes to a beam's FRP that may cure a check, each from the least upwards."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from nsm_gui.core.arrays import Array
from nsm_gui.core.design.beam.sizing import amounts
from nsm_gui.core.design.beam.sizing.grids import Grid, Sizes, multiples, plies
from nsm_gui.core.members.whole_beam.inputs import EBR, NONE, NSM
from nsm_gui.core.members.whole_beam.makeup import WholeBeam
from nsm_gui.core.notation import count
from nsm_gui.core.provisions.routes import route
from nsm_gui.core.specimens.units import INCH

UP, DOWN = 1, -1
_ROUNDING = 1e-9
_MOST_DEPTHS = 6
_LARGEST_GROOVE = 3
"""Times the bar's width."""


@dataclass(frozen=True, eq=False)
class Move:
    grids: tuple[Grid, ...]
    words: Callable[[WholeBeam], str]
    """What to do, of the beam as it then is."""


def _value(beam: WholeBeam, key: str) -> str:
    return beam.given.case.show(beam.given[key], beam.given.inputs[key].unit)


def _nearest_first(values: Array, present: float) -> Array:
    return values[np.argsort(np.abs(values - present), kind="stable")]


class Moves:
    def __init__(self, beam: WholeBeam, *, reads_the_groove: bool) -> None:
        """``reads_the_groove`` if the route takes a bar's bond from an anchorage rule."""
        self._reads_the_groove = reads_the_groove
        self._given, self._makeup, self._sizes = beam.given, beam.makeup, Sizes(beam)

    def against(self, check: str) -> Iterator[Move]:
        kinds: dict[str, tuple[Callable[[], Iterator[Move]], ...]] = {
            route.BENDING: (self._more, self._longer, self._unloaded, self._deeper),
            route.ANCHORAGE: (
                self._longer,
                self._more,
                self._thinner,
                self._wider_wrap,
                self._deeper,
            ),
            route.FRP_END: (self._wider_wrap, self._shorter),
            route.SHEAR: (self._more_in_shear,),
            route.STEEL_STRESS: (self._more, self._unloaded),
            route.CONCRETE_STRESS: (self._more, self._unloaded),
            route.FRP_STRESS: (self._more,),
            route.DETAILING: (self._roomier, self._roomier_in_shear),
        }
        for kind in kinds.get(check, ()):
            yield from kind()

    def _move(
        self, key: str, values: Array, way: int, words: str | Callable[[WholeBeam], str]
    ) -> Iterator[Move]:
        """Nothing if the beam lacks that input. Words that are text have a place for its value."""
        if not self._given.has(key):
            return
        present = float(self._given.case.values.get(key, self._given[key]))
        beyond = values[way * (values - present) > _ROUNDING * present]
        if beyond.size:
            moved = {"Vend": None} if key == "la" and self._given.has("Vend") else {}
            grid = Grid(moved, {key: _nearest_first(beyond, present)})
            yield Move(
                (grid,), words if callable(words) else lambda b: words.format(_value(b, key))
            )

    def _bars(self, way: int) -> Iterator[Move]:
        if self._given.has("bars"):
            most = self._sizes.bars(self._given["bg"], self._given["dg"])
            yield from self._move(
                "bars", most, way, lambda beam: f"Use {count(int(beam.given['bars']), 'bar')}"
            )

    def _pitch(self, way: int) -> Iterator[Move]:
        yield from self._move("pitch", self._sizes.pitches, way, "Set the FRP at {} centres")

    def _plies(self, prefix: str, way: int) -> Iterator[Move]:
        key, form = f"{prefix}tf", "sheet" if prefix else self._makeup.shape
        if self._given.has(key):
            ply = self._given.numbers.get(f"{prefix}ply", self._given[key])
            words = partial(amounts.layers, prefix=prefix)
            yield from self._move(key, plies(ply, form), way, lambda b: f"Use {words(b.given)}")

    def _more(self) -> Iterator[Move]:
        yield from self._bars(UP)
        yield from self._pitch(DOWN)
        if self._makeup.technique == EBR:
            widths = self._sizes.across(self._given.numbers.get("strip_width"))
            yield from self._move("wf", widths, UP, "Widen the FRP to {}")
            yield from self._plies("", UP)

    def _thinner(self) -> Iterator[Move]:
        yield from self._plies("", DOWN)

    def _longer(self) -> Iterator[Move]:
        if self._makeup.is_typed:
            yield from self._move("la", self._sizes.anchorages, UP, "Anchor the FRP over {}")
        else:
            yield from self._move(
                "end", self._sizes.ends, DOWN, "Run the FRP to {} from each support"
            )

    def _shorter(self) -> Iterator[Move]:
        if not self._makeup.is_typed:
            words = "End the FRP {} from each support, where the shear is less"
            yield from self._move("end", self._sizes.ends, UP, words)

    def _unloaded(self) -> Iterator[Move]:
        key, noun = ("M0", "moment") if self._makeup.is_typed else ("g0", "uniform load")
        if self._makeup.has_frp and self._given.has(key):
            loads = np.round(np.linspace(0, 0.9, 10) * float(self._given.case.values[key]), 9)
            words = f"Unload or prop the beam, so that the {noun} at installation is at most {{}}"
            yield from self._move(key, loads, DOWN, words)

    def _wider_wrap(self) -> Iterator[Move]:
        if self._makeup.end_fibre:
            yield from self._move("end_wf", self._sizes.wraps(None), UP, "Widen each wrap to {}")

    def _shear_spacing(self, way: int) -> Iterator[Move]:
        words = "Set the shear FRP at {} centres"
        yield from self._move("shear_s", self._sizes.shear_spacings, way, words)

    def _more_in_shear(self) -> Iterator[Move]:
        yield from self._shear_spacing(DOWN)
        if self._makeup.shear not in (NONE, NSM):
            widths = self._sizes.widths(None, self._given["shear_s"])
            yield from self._move("shear_wf", widths, UP, "Widen the strips in shear to {}")
            yield from self._plies("shear_", UP)

    def _roomier(self) -> Iterator[Move]:
        yield from self._bars(DOWN)
        yield from self._pitch(UP)
        yield from self._pitch(DOWN)
        if self._given.has("spacing"):
            spread = Grid({"spacing": None}, {"bars": np.array([self._given["bars"]])})
            yield Move((spread,), lambda _: "Leave the clear spacing empty, to spread the grooves")
        yield from self._grooves("", "")

    def _roomier_in_shear(self) -> Iterator[Move]:
        yield from self._shear_spacing(UP if self._makeup.shear == NSM else DOWN)
        yield from self._grooves("shear_", " in shear")

    @property
    def _groove_step(self) -> float:
        return INCH.size / 16 if self._sizes.module == INCH.size else 1.0

    def _deeper(self) -> Iterator[Move]:
        """Within the cover. Each depth has a bond of its own, and so a grid of its own."""
        if self._reads_the_groove:
            depths = multiples(self._groove_step, self._given["cover"])
            depths = depths[depths > self._given["dg"]]
            some = depths[::-1][:: 1 + len(depths) // _MOST_DEPTHS][::-1]
            grids = tuple(Grid({}, {"dg": np.array([depth])}) for depth in some)
            yield Move(grids, lambda beam: f"Cut the grooves {_value(beam, 'dg')} deep")

    def _grooves(self, prefix: str, whose: str) -> Iterator[Move]:
        """For the rules of detailing only: a screen takes the bond of its first row's groove."""
        given, bg, dg = self._given, f"{prefix}bg", f"{prefix}dg"
        if not given.has(bg):
            return
        sizes = multiples(self._groove_step, _LARGEST_GROOVE * given[f"{prefix}df"])
        axes = {key: _nearest_first(np.union1d(sizes, given[key]), given[key]) for key in (dg, bg)}
        yield Move(
            (Grid.crossing({}, **axes),),
            lambda b: f"Cut the grooves{whose} {_value(b, bg)} wide and {_value(b, dg)} deep",
        )
