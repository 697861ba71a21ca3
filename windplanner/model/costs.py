"""A simple model of what a farm's energy costs."""

from windplanner.model.errors import require_between
from windplanner.model.record import Record


class Costs(Record, frozen=True):
    """In any one currency. The defaults are placeholders, of the order of a farm on land in euros."""

    fixed: float = 5_000_000.0
    per_mw: float = 1_400_000.0
    yearly_per_mw: float = 45_000.0
    discount_percent: float = 6.0
    life_years: float = 25.0

    def __post_init__(self) -> None:
        require_between("the fixed cost", self.fixed, 0, 1e15)
        require_between("the cost per MW", self.per_mw, 0, 1e13)
        require_between("the yearly cost per MW", self.yearly_per_mw, 0, 1e13)
        require_between("the discount rate", self.discount_percent, 0, 100, "%")
        require_between("the life", self.life_years, 1, 100, "years")

    def per_mwh(self, capacity_mw: float, yearly_gwh: float) -> float:
        """The levelised cost: the investment as an annuity, and a year's running, over a year's energy."""
        rate = self.discount_percent / 100
        annuity = rate / (1 - (1 + rate) ** -self.life_years) if rate > 1e-9 else 1 / self.life_years
        return (
            (annuity * (self.fixed + self.per_mw * capacity_mw) + self.yearly_per_mw * capacity_mw) / yearly_gwh / 1000
        )

    def described(self) -> str:
        return (
            f"a fixed cost of {self.fixed:,.0f}, {self.per_mw:,.0f} per MW, {self.yearly_per_mw:,.0f} per MW and year, "
            f"a discount rate of {self.discount_percent:g} % and a life of {self.life_years:g} years"
        )
