"""Names a project after its first file."""

import re
from pathlib import Path

from windplanner.model.wording import storable

_GENERAL_WORDS = """
    area areas border boundaries boundary buildable coast coordinates coords export extent farm final layer layout
    lease map net new outline park plan polygon positions project shape site turbine turbines v wf wind windfarm wtg
    case cases csv data file files gis import in input inputs kml layouts maps shapefile shapefiles shapes shp sites
"""
_NO_PROJECTS_FOLDERS = ("desktop", "documents", "downloads", "temp", "tmp")
_FOLDERS_UP = 3


def project_name(path: Path) -> str:
    """A name that any site's file might have, such as "boundary_v2", gives way to the nearest folder's that tells."""
    if _tells(path.stem):
        return storable(path.stem)
    for folder in path.absolute().parents[:_FOLDERS_UP]:
        if Path.home().is_relative_to(folder) or folder.name.casefold() in _NO_PROJECTS_FOLDERS:
            break
        if _tells(folder.name):
            name = storable(folder.name).replace("_", " ").strip()
            return name[0].upper() + name[1:]
    return storable(path.stem)


def _tells(name: str) -> bool:
    return bool(set(re.findall(r"[^\W\d_]+", name.casefold())) - set(_GENERAL_WORDS.split()))
