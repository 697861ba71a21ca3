"""The least distance between turbines: an ellipse, of which a circle is a case."""

import math
import re
from typing import Literal

import numpy as np

from windplanner.model.errors import InputError, require, require_between
from windplanner.model.record import Floats, Record

_NUMBER = r"(\d+\.?\d*|\.\d+)"
_SPELLING = re.compile(rf"{_NUMBER}(d|m)(?:[x×]{_NUMBER}(d|m)@{_NUMBER}°?)?")


class Spacing(Record, frozen=True):
    """In rotor diameters ("D"), a pair of turbines keeps the distance of its larger rotor."""

    long: float = 4.0
    short: float = 4.0
    unit: Literal["D", "m"] = "D"
    bearing_deg: float = 0.0

    def __post_init__(self) -> None:
        for axis in (self.long, self.short):
            require_between("the spacing", axis, 0.1, 100 if self.unit == "D" else 20_000, self.unit)
        require(self.long >= self.short, "give the spacing's long axis first, as in 5Dx3D@250")
        require_between("the spacing's bearing", self.bearing_deg, 0, 360, "degrees")

    @staticmethod
    def parse(text: str) -> "Spacing":
        match = _SPELLING.fullmatch("".join(text.lower().split()))
        if match is None or match[4] not in (None, match[2]):
            raise InputError(f"'{text}' is not a spacing; write it as 4D, 320m or 5Dx3D@250")
        unit: Literal["D", "m"] = "D" if match[2] == "d" else "m"
        return Spacing(float(match[1]), float(match[3] or match[1]), unit, float(match[5] or 0))

    def __str__(self) -> str:
        circle = f"{self.long:g}{self.unit}"
        return circle if self.is_circle else f"{circle}x{self.short:g}{self.unit}@{self.bearing_deg:g}"

    def described(self) -> str:
        unit = "rotor diameters" if self.unit == "D" else "m"
        if self.is_circle:
            return f"{self.short:g} {unit}"
        return f"{self.long:g} {unit} along a bearing of {self.bearing_deg:g}°, and {self.short:g} across it"

    @property
    def is_circle(self) -> bool:
        return self.long == self.short

    def short_axis_m(self, diameter_m: float) -> float:
        return self.short * diameter_m if self.unit == "D" else self.short

    def squeeze(self) -> Floats:
        """The symmetric matrix that turns the ellipse into a circle with the short axis as its radius."""
        bearing_rad = math.radians(self.bearing_deg)
        long_axis = np.array([math.sin(bearing_rad), math.cos(bearing_rad)])
        return np.eye(2) - (1 - self.short / self.long) * np.outer(long_axis, long_axis)
