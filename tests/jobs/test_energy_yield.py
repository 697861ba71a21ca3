import numpy as np
import pytest

from tests.builders import project, steady_wind
from windplanner.energy.assessment import Assessment
from windplanner.jobs.energy_yield import Yield, speed_sensitivity
from windplanner.model.losses import Losses, Uncertainties
from windplanner.model.turbine_type import CurvePoint, TurbineType

ENERGY = Assessment((), np.array([100.0]), np.array([90.0]), 30_000)


def test_the_worked_example_of_the_manual():
    """P50 = 90 × 0.96 × 0.98 = 84.672. In percent of energy: 1.5 × 2 = 3, 4, 18 × 10/90 = 2, and 1.5 × 4 = 6 a year.

    σ² is 29 + 36 / years: 65, 32.6 and 30.8. P75 lies 0.67449 σ below P50, and P90 1.28155 σ.
    """
    result = Yield(ENERGY, 1.5, Losses(4, 2, 0, 0, 0), Uncertainties(2, 0, 0, 4, 4, 18, 0))
    assert result.p50_gwh == pytest.approx(84.672)
    assert [result.sigma_percent(years) for years in (1, 10, 20)] == pytest.approx([8.0623, 5.7096, 5.5498], abs=1e-4)
    assert [result.exceeded_gwh(75, years) for years in (1, 10, 20)] == pytest.approx(
        [80.068, 81.411, 81.503], abs=2e-3
    )
    assert [result.exceeded_gwh(90, years) for years in (1, 10, 20)] == pytest.approx(
        [75.924, 78.476, 78.650], abs=2e-3
    )
    assert result.exceeded_gwh(50, 1) == result.p50_gwh


def test_the_uncertainty_of_losses_is_a_share_of_what_they_take():
    """20 % of 18 GWh, against the 72 that are left."""
    assert Yield(ENERGY, 1, Losses(20, 0, 0, 0, 0), Uncertainties(0, 0, 0, 0, 0, 0, 20)).sigma_percent(
        1
    ) == pytest.approx(5)


def test_where_power_is_proportional_to_speed_a_percent_is_worth_a_percent():
    straight = TurbineType("straight", 80, 70, (CurvePoint(0, 0, 0.8), CurvePoint(20, 2000, 0.8)))
    assert speed_sensitivity(project([(0, 0)], straight, wind=steady_wind(270, 8))) == pytest.approx(1)
