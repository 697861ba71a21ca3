"""One sloping plane in every format and system, and what is wrong with files from the field."""

import gzip
import json
import struct

import ezdxf
import numpy as np
import pyproj
import pytest

from tests.builders import SHARED, box, needs_shared, project, site
from tests.formats.reading import facts, imported, is_noted
from tests.formats.test_gis import zipped
from tests.terrain.hills import as_asc, shaped, tiff
from windplanner.formats.maps import terrain as terrain_reader
from windplanner.formats.maps.gridding import triangulated
from windplanner.jobs.coordinates import with_crs
from windplanner.model.errors import InputError
from windplanner.model.terrain import TerrainSettings

MIDDLE_M = np.array([530_000.0, 6_040_000.0])
SPOTS_M = MIDDLE_M + np.array([(0, 0), (-310, 220), (405, -333)])
UTM = "EPSG:32632"


def plane(x_m, y_m):
    return 300 + 0.1 * x_m + 0.04 * y_m


EXPECTED_M = [300, 277.8, 327.18]
PLANE = shaped(plane, count=21, middle_m=MIDDLE_M)
NODES = [(x + MIDDLE_M[0], y + MIDDLE_M[1], plane(x, y)) for x in range(-500, 501, 50) for y in range(-500, 501, 50)]
CONTOURS = [
    (level, [(MIDDLE_M[0] + (level - 300 - 0.04 * y) * 10, MIDDLE_M[1] + y) for y in (-600, 600)])
    for level in range(220, 381, 20)
]


@pytest.fixture
def read(tmp_path):
    def read(content, name, base=None, **given):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return imported(tmp_path / name, "terrain", base, **given)

    return read


def plane_tiff(**options):
    return tiff(PLANE.grid_m[::-1], 529_475, 6_040_525, 50, **options)


def plane_at(system, x, y):
    return plane(
        *(np.stack(pyproj.Transformer.from_crs(system, UTM, always_xy=True).transform(x, y), -1) - MIDDLE_M).T
    ).T


def surfer_text():
    return "DSAA\n21 21\n529500 530500\n6039500 6040500\n230 370\n" + " ".join(map(str, PLANE.grid_m.flat))


def surfer_6():
    head = struct.pack("<4s2h6d", b"DSBB", 21, 21, 529_500, 530_500, 6_039_500, 6_040_500, 230, 370)
    return head + PLANE.grid_m.astype("<f4").tobytes()


def surfer_7():
    grid = struct.pack("<4s3i8d", b"GRID", 72, 21, 21, 529_500, 6_039_500, 50, 50, 230, 370, 0, 1.70141e38)
    data = struct.pack("<4si", b"DATA", 8 * 441) + PLANE.grid_m.astype("<f8").tobytes()
    return struct.pack("<4s2i", b"DSRB", 4, 1) + grid + data


def wasp_map():
    """In kilometres from the middle, with heights in half metres above 100 m, and a line of roughness."""
    lines = ["A plane", "0 0 530000 6040000", "1 0 531000 6040000", "0.5 200", "0.03 0.1 2", "0 0 0.1 0.1"]
    lines += ["400 2", "0 0 0 0"]  # A contour that has shrunk to a point.
    for at, (level, ends) in enumerate(CONTOURS):
        points = " ".join(map(str, ((np.array(ends) - MIDDLE_M) / 1000).flat))
        lines += [f"{'0.03 0.1 ' * (at % 2)}{2 * level - 200} 2", points]
    return "\r\n".join(lines)


def geojson(properties=lambda level: {"id": 7, "ELEV": level}, has_z=False):
    to_degrees = pyproj.Transformer.from_crs(UTM, 4326, always_xy=True).transform
    features = [
        {
            "type": "Feature",
            "properties": properties(level),
            "geometry": {"type": "LineString", "coordinates": [[*to_degrees(*end), *[level] * has_z] for end in ends]},
        }
        for level, ends in CONTOURS
    ]
    return json.dumps({"type": "FeatureCollection", "features": features})


def scattered():
    x_m, y_m = np.random.default_rng(1).uniform(-600, 600, (2, 300))
    return "".join(f"{x + MIDDLE_M[0]},{y + MIDDLE_M[1]},{plane(x, y)}\n" for x, y in zip(x_m, y_m, strict=True))


FILES = {
    "a.asc": lambda: as_asc(PLANE),
    "a.asc.gz": lambda: gzip.compress(as_asc(PLANE).encode()),
    "a.tif": plane_tiff,
    "a.zip": lambda: zipped({"tile/a.tif": plane_tiff()}),
    # Apart, since rasterio's Windows wheel writes a wrong file with both, though it reads a right one.
    "big-endian.tif": lambda: plane_tiff(compress="deflate", endianness="big"),
    "predictor.tif": lambda: plane_tiff(compress="deflate", predictor=3),
    "lerc.tif": lambda: plane_tiff(compress="lerc"),
    "text.grd": surfer_text,
    "6.grd": surfer_6,
    "7.grd": surfer_7,
    "grid.xyz": lambda: "X Y Z\n" + "".join(f"{x} {y} {z}\n" for x, y, z in NODES),
    "scattered.xyz": scattered,
    "terrain.csv": lambda: (
        "Elevation (ft);North;East\n" + "".join(f"{z / 0.3048};{y};{x}\n" for x, y, z in NODES).replace(".", ",")
    ),
    "a.map": wasp_map,
    "contours.geojson": geojson,
    "3d contours.geojson": lambda: geojson(lambda level: {"id": 7}, has_z=True),
}


@pytest.mark.parametrize("name", FILES)
def test_one_plane_in_every_format(read, tmp_path, name):
    assert read(FILES[name](), name).content.heights_m(SPOTS_M) == pytest.approx(EXPECTED_M, abs=0.02)
    assert facts(tmp_path / name)["kind"] == "terrain"


def test_contours_in_a_drawing_leave_out_its_frame(tmp_path):
    drawing = ezdxf.new(units=6)
    drawing.modelspace().add_lwpolyline(box(*(MIDDLE_M - 300), *(MIDDLE_M + 5)), close=True)
    for level, ends in CONTOURS[::2]:
        drawing.modelspace().add_lwpolyline(ends, dxfattribs={"elevation": level})
    for level, ends in CONTOURS[1::2]:
        drawing.modelspace().add_polyline3d([(*end, level) for end in ends])
    drawing.saveas(tmp_path / "a.dxf")
    result = imported(tmp_path / "a.dxf", "terrain")
    assert result.content.heights_m(SPOTS_M) == pytest.approx(EXPECTED_M, abs=0.02)
    assert is_noted(result.notes, "at a height of 0")


def test_an_srtm_tile_is_cut_to_the_site_and_projected(read):
    longitudes, latitudes = np.meshgrid(np.linspace(9, 10, 1201), np.linspace(55, 54, 1201))
    heights = (3000 * (longitudes - 9) + 5000 * (latitudes - 54)).round().astype(">i2")
    heights[590:600, 560:570] = -32768
    base = project(site=site(box(*(MIDDLE_M - 500), *(MIDDLE_M + 500))), crs=UTM)
    result = read(heights.tobytes(), "n54e009 (1).hgt", base)
    longitude, latitude = pyproj.Transformer.from_crs(UTM, 4326, always_xy=True).transform(*SPOTS_M.T)
    assert result.content.heights_m(SPOTS_M) == pytest.approx(3000 * (longitude - 9) + 5000 * (latitude - 54), abs=0.6)
    assert np.ptp(np.reshape(result.content.bounds_m, (2, 2)), axis=0) == pytest.approx(11_200, abs=400)
    assert is_noted(result.notes, "within 5 km", "projected from EPSG:4326", "filled")


def test_a_system_of_its_own_in_feet_asks_for_the_unit_of_heights(read):
    own = "+proj=tmerc +lon_0=9.46 +lat_0=54.5 +datum=WGS84 +units=ft"
    x, y = np.meshgrid(np.arange(-5950, 6000, 100), np.arange(5950, -6000, -100))
    content = tiff(plane_at(own, x, y) / 0.3048, -6000, 6000, 100, own)
    with pytest.raises(InputError, match="--height-unit"):
        read(content, "a.tif")
    result = read(content, "a.tif", height_unit="ft")
    assert result.project.crs == UTM and result.content.heights_m(SPOTS_M) == pytest.approx(EXPECTED_M, abs=0.02)


@pytest.mark.parametrize(("mark", "declared"), [(-1234, -1234), (-32768, None), (np.nan, None), (-3.4e38, None)])
def test_a_void_is_filled_from_around_and_told(read, mark, declared):
    heights = PLANE.grid_m.astype(np.float32)
    heights[8:13, 7:14] = mark
    result = read(tiff(heights, 529_475, 6_040_525, 50, nodata=declared), "a.tif", project([MIDDLE_M]))
    assert result.content.grid_m[::-1] == pytest.approx(PLANE.grid_m, abs=1)
    assert is_noted(result.project.assumptions, "7.9 % of its cells", "T1 stands where the terrain had no heights")


def test_a_fine_grid_is_averaged_in_strips(read, monkeypatch):
    monkeypatch.setattr(terrain_reader, "MAX_NODES", 900)
    monkeypatch.setattr(terrain_reader, "_CELLS_PER_STRIP", 5000)
    fine = shaped(lambda x, y: plane(x, y) + 3 * (-1) ** (x / 5), cell_m=5, count=240, middle_m=MIDDLE_M)
    result = read(as_asc(fine), "a.asc")
    assert result.content.heights_m(SPOTS_M) == pytest.approx(EXPECTED_M, abs=0.02)
    assert is_noted(result.notes, "5 m were averaged to 40 m")


def test_triangles_fill_their_hull_and_no_more():
    cells = np.array([(0, 0), (0, 8), (8, 0), (2.5, 2.5)])
    rows, columns = np.indices((9, 9))
    expected = np.where(rows + columns <= 8, 3 * rows - columns, np.nan)
    assert triangulated(cells, cells @ (3, -1), (9, 9)) == pytest.approx(expected, nan_ok=True)


def test_two_likely_attributes_are_a_question(read):
    content = geojson(lambda level: {"elev_m": level, "elev_ft": level / 0.3048})
    with pytest.raises(InputError, match="--height-field with one of: elev_m | elev_ft".replace("|", r"\|")):
        read(content, "a.geojson")
    terrain = read(content, "a.geojson", height_field="elev_ft").content
    assert terrain.heights_m(SPOTS_M) == pytest.approx(EXPECTED_M, abs=0.02)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.asc", lambda: as_asc(PLANE).replace(" 300.0", " 30000"), "a height of 30,000 m"),
        ("a.asc", lambda: as_asc(PLANE)[:-40], "where its header says 21 × 21"),
        ("a.asc", lambda: as_asc(shaped(plane, count=21)), "does not reach the site"),
        ("a.tif", lambda: plane_tiff()[:900], "damaged"),
        ("a.tif", lambda: tiff(np.zeros((3, 4, 4), np.uint8), 0, 0, 50), "colours"),
        ("a.grd", lambda: surfer_6()[:900], "damaged"),
        ("tile.hgt", lambda: bytes(100), "a name like N54E009.hgt"),
        ("N54E009.hgt", lambda: bytes(100), "damaged"),
        ("a.map", lambda: wasp_map().rpartition(" ")[0], "announces 2 points"),
        ("a.map", lambda: "\n".join(wasp_map().splitlines()[:6]), "only lines of roughness"),
        ("a.xyz", lambda: "0 0 1\n10 0 2\n30 0 3\n", "one line"),
        ("a.geojson", lambda: geojson(lambda level: {}), "no heights"),
    ],
)
def test_a_bad_file_is_explained(read, name, content, message):
    with pytest.raises(InputError, match=message):
        read(content(), name, project([MIDDLE_M]))


def test_terrain_and_mast_follow_the_project_to_another_system():
    before = project(SPOTS_M, crs=UTM, terrain=PLANE, terrain_settings=TerrainSettings(mast_m=tuple(SPOTS_M[1])))
    after = with_crs(before, "EPSG:32633")
    moved_m = np.array([(each.x_m, each.y_m) for each in after.layout])
    assert after.terrain.heights_m(moved_m) == pytest.approx(EXPECTED_M, abs=0.02)
    assert after.terrain_settings.mast_m == pytest.approx(moved_m[1])


@needs_shared
def test_hawaiis_contours_give_the_levels_in_windfarmers_resource_file():
    terrain = imported(SHARED / "files/terrain/Elevation contours - Hawaii.map", "terrain").content
    lines = (SHARED / "files/wrg/M3_100m_My Turbines.rsf").read_text().splitlines()
    rows = np.array([line[10:].split()[:3] for line in lines if line.strip()], dtype=float)
    assert len(rows) > 10 and terrain.heights_m(rows[:, :2]) == pytest.approx(rows[:, 2], abs=1.5)


def test_contours_of_a_drawing_in_a_system_in_feet_are_not_taken_as_metres(tmp_path):
    drawing = ezdxf.new(units=2)
    for step in range(5):
        x = 1_000_000 + 1000 * step
        drawing.modelspace().add_lwpolyline([(x, 200_000), (x, 204_000)], dxfattribs={"elevation": 300 + 100 * step})
    drawing.saveas(tmp_path / "a.dxf")
    with pytest.raises(InputError, match="--height-unit"):
        imported(tmp_path / "a.dxf", "terrain", file_crs="EPSG:2263")
    terrain = imported(tmp_path / "a.dxf", "terrain", file_crs="EPSG:2263", height_unit="ft").content
    assert terrain.grid_m.max() == pytest.approx(700 * 0.3048, abs=10)
    for given in ({}, {"height_unit": "ft"}):
        assert imported(tmp_path / "a.dxf", "terrain", **given).content.grid_m.max() == pytest.approx(213, abs=10)
