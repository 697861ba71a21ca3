"""How the wind at a hub differs from the wind as given."""

from windplanner.model.errors import require_between
from windplanner.model.record import Record

STANDARD_DENSITY_KG_M3 = 1.225
"""Power curves are taken to be for this density."""
AT_HUB_HEIGHT = "the wind is taken to be at hub height"


class Air(Record, frozen=True):
    """With no `wind_height_m`, the wind as given blows at every hub, and the shear is not used."""

    density_kg_m3: float = STANDARD_DENSITY_KG_M3
    wind_height_m: float | None = None
    shear: float = 0.14
    wind_scale: float = 1.0
    """A factor on all speeds, as from a short record to the long term."""
    true_north_deg: float = 0.0
    """The bearing on the map of the north that the wind's directions count from."""
    has_earlier_north: bool = False
    """That north is not true north, but the map's before the project changed its coordinate system."""

    def __post_init__(self) -> None:
        require_between("the air density", self.density_kg_m3, 0.5, 1.6, "kg/m³")
        require_between("the shear exponent", self.shear, -0.2, 1)
        require_between("the factor on wind speeds", self.wind_scale, 0.5, 2)
        require_between("the bearing of true north", self.true_north_deg, -180, 180, "degrees")
        if self.wind_height_m is not None:
            require_between("the wind's height", self.wind_height_m, 1, 500, "m")

    def speed_factor(self, hub_height_m: float) -> float:
        """The long-term factor and the power law."""
        return self.wind_scale * (hub_height_m / (self.wind_height_m or hub_height_m)) ** self.shear

    def assumptions(self, hub_heights_m: set[float]) -> list[str]:
        texts = []
        if self.wind_height_m is None:
            texts.append(AT_HUB_HEIGHT)
        elif hub_heights_m != {self.wind_height_m}:
            texts.append(
                f"the wind is moved from {self.wind_height_m:g} m to hub height with a shear exponent of {self.shear:g}"
            )
        if self.wind_scale != 1:
            texts.append(f"wind speeds are multiplied by {self.wind_scale:g}")
        if self.true_north_deg:
            north = "the north of an earlier coordinate system" if self.has_earlier_north else "true north"
            texts.append(f"the rose is turned by {self.true_north_deg:+.2f}°, from {north} to the map's")
        return texts

    def from_north(self, bearing_deg: float, is_earlier: bool = False) -> "Air":
        return self.replace(true_north_deg=bearing_deg, has_earlier_north=is_earlier and bearing_deg != 0)
