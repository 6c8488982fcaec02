"""The smallest collector area at which a figure that grows with the area reaches a target."""

from collections.abc import Callable, Iterator

from scipy.optimize import brentq

from cosim.errors import InputError

SMALLEST_M2, LARGEST_M2 = 0.1, 20_000.0
_RELATIVE_TOLERANCE = 1e-5


class OutOfReachError(InputError):
    """No valid area gives the coverage."""


def smallest_area_m2(coverage: float, coverage_at: Callable[[float], float | None], start_m2: float) -> float:
    """Doubles the area from `start_m2`, which must be too small, until the coverage is passed, then closes in.

    `coverage_at` gives None for an area that the rest of the system does not allow.
    """
    too_small, best = 0.0, 0.0
    for area_m2 in _doublings(start_m2):
        reached = coverage_at(area_m2)
        if reached is None and too_small:
            break
        if reached is None:
            continue
        if reached < coverage:
            too_small, best = area_m2, max(best, reached)
        elif too_small:
            # Ties count as passed, so that a coverage of 1 gives the start of its plateau.
            gap = lambda area: ((coverage_at(area) or 0) - coverage) or 1e-9  # noqa: E731
            return float(brentq(gap, too_small, area_m2, rtol=_RELATIVE_TOLERANCE))
        else:
            raise OutOfReachError(f"{area_m2:.3g} m², the least that was tried, already covers {reached:.3f}.")
    tried = (
        f"the most is {best:.3f}, with up to {too_small:,.0f} m²" if too_small else "no area suits the rest of the case"
    )
    raise OutOfReachError(f"a coverage of {coverage:g} is out of reach: {tried}. A larger tank may help (--tank-l-m2).")


def _doublings(start_m2: float) -> Iterator[float]:
    area_m2 = max(start_m2, SMALLEST_M2)
    while area_m2 < LARGEST_M2:
        yield area_m2
        area_m2 *= 2
    yield LARGEST_M2
