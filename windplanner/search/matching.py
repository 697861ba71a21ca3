"""Gives the spots of a result to the turbines that started nearest. Jumps leave their names all over the site."""

import numpy as np

from windplanner.energy.compiler import kernel
from windplanner.model.record import Floats, Integers

_MOST_SWEEPS = 12


def matched_m(start_m: Floats, result_m: Floats, kinds: Integers) -> Floats:
    """The result's spots in another order. Only turbines of one kind swap, and those of a kind below 0 never do."""
    spots_m = result_m.copy()
    for kind in np.unique(kinds[kinds >= 0]):
        alike_m = spots_m[kinds == kind]
        _uncross(start_m[kinds == kind], alike_m)
        spots_m[kinds == kind] = alike_m
    return spots_m


@kernel
def _uncross(start_m: Floats, spots_m: Floats) -> None:
    """Swap any two spots for which that shortens the sum of the squared moves."""
    for _ in range(_MOST_SWEEPS):
        swaps = 0
        for one in range(len(spots_m)):
            for other in range(one):
                alignment_m2 = 0.0
                for axis in (0, 1):
                    alignment_m2 += (start_m[one, axis] - start_m[other, axis]) * (
                        spots_m[one, axis] - spots_m[other, axis]
                    )
                if alignment_m2 < 0:
                    swaps += 1
                    for axis in (0, 1):
                        spots_m[one, axis], spots_m[other, axis] = spots_m[other, axis], spots_m[one, axis]
        if swaps == 0:
            return
