"""The tables and analyses of earthquake cases."""

from typing import Any

from pilefem.ground.site_response import SiteResponse
from pilefem.io.case.draft import Analysis, AnalysisReader, Draft, TableReader
from pilefem.io.case.section import Section
from pilefem.io.case.site import motion_of
from pilefem.model.highway_springs import HighwaySprings
from pilefem.model.pier import Pier
from pilefem.solvers.modal import Modal
from pilefem.solvers.newmark import Newmark
from pilefem.solvers.pushover import Pushover


def _pier(section: Section, draft: Draft) -> None:
    draft.components.append(section.build(Pier))


def _motion(section: Section, draft: Draft) -> None:
    """One [motion], or a [[motion]] for each `depth`."""
    draft.extras.setdefault("motions", []).append(section)


def _site_response(section: Section, draft: Draft) -> None:
    if "site_response" in draft.extras:
        raise section.error("is given twice; keep one")
    draft.extras["site_response"] = section.build(SiteResponse)


def _earthquake(section: Section, draft: Draft) -> Analysis:
    for key in ("motion", "site_response"):
        if key in section:
            raise section.error(f"belongs in a table of its own, [{key}]", key)
    site = draft.extras.get("site_response")
    return section.build(
        Newmark, motion=_motions(draft.extras.get("motions", [])), site_response=site
    )


def _motions(sections: list[Section]) -> Any:
    if len(sections) == 1 and "depth" in sections[0]:
        raise sections[0].error(
            "places one of several motions; for one, see [site_response]", "depth"
        )
    if len(sections) < 2:
        return motion_of(sections[0]) if sections else None
    motions = {}
    for section in sections:
        depth: Any = section.values.get("depth")
        if type(depth) not in (int, float) or not 0 <= depth < 1e30 or depth in motions:
            raise section.error("give each of several motions its own depth, in m", "depth")
        motions[depth] = motion_of(section.without("depth"))
    return motions


TABLES: dict[str, TableReader] = {
    "pier": _pier,
    "motion": _motion,
    "site_response": _site_response,
}
GROUND_MODELS = {"highway-springs": lambda section, _: section.build(HighwaySprings)}
ANALYSES: dict[str, AnalysisReader] = {
    "modal": lambda section, _: section.build(Modal),
    "pushover": lambda section, _: section.build(Pushover),
    "earthquake": _earthquake,
}
