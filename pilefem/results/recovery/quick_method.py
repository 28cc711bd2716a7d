"""The designer's quick method: each pile takes the horizontal load on its tributary area.

See Watanabe, Sahara, Nishiyama and Suzuki, "Lateral Behavior of Composite Foundation with
Underground Floors".
"""

from collections.abc import Iterator, Mapping

import numpy as np
import shapely

from pilefem._core.arrays import Array
from pilefem.model.basement import Basement
from pilefem.model.loads import PointLoad, Pressure
from pilefem.model.system import System


def tributary_loads(
    system: System, factors: Mapping[str, float], total: Array
) -> tuple[Array, Array]:
    """Each pile's area (m²) and its load (kN; x, y), out of a horizontal resultant `total`.

    A pile serves the part of the slab that is nearest to it and not over the basement.
    """
    assert system.slab is not None and system.piles is not None
    slab = on_piles = system.slab.outline
    for basement in system.model.components:
        if isinstance(basement, Basement):
            on_piles = on_piles.difference(basement.polygon)
    served = shapely.intersection(_nearest_parts(system.piles.at, slab), on_piles)
    tree, loads = shapely.STRtree(served), np.zeros((len(served), 2))
    for region, force in _spread_loads(system, slab, factors):
        piles = tree.query(region)
        loads[piles] += (
            np.outer(shapely.area(shapely.intersection(served[piles], region)), force) / region.area
        )
        total = total - force
    areas = shapely.area(served)
    return areas, loads + np.outer(areas, total) / slab.area


def _spread_loads(
    system: System, slab: shapely.Polygon, factors: Mapping[str, float]
) -> Iterator[tuple[shapely.Geometry, Array]]:
    """Regions and their resultants. A point load stands for the part of the slab nearest to it."""
    points: dict[tuple[float, float], Array] = {}
    for load in system.model.components:
        if not isinstance(load, Pressure | PointLoad) or not any(load.horizontal):
            continue
        force = factors.get(load.case, 0.0) * np.array(load.horizontal)
        if isinstance(load, Pressure):
            region = (
                slab if load.outline is None else slab.intersection(shapely.Polygon(load.outline))
            )
            yield region, force * region.area
        elif force.any():
            points[load.at] = points.get(load.at, 0.0) + force
    if points:
        regions = shapely.intersection(_nearest_parts(np.array(list(points)), slab), slab)
        yield from (pair for pair in zip(regions, points.values(), strict=True) if pair[0].area)


def _nearest_parts(plan: Array, slab: shapely.Polygon) -> Array:
    """The Voronoi cell of each point, as far as the slab reaches."""
    if len(plan) == 1:
        return np.array([slab])
    cells = shapely.voronoi_polygons(shapely.multipoints(plan), extend_to=slab, ordered=True)
    return shapely.make_valid(shapely.get_parts(cells))
