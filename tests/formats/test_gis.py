import io
import math
import zipfile

import numpy as np
import pyogrio
import pyproj
import pytest
import shapely

from tests.builders import covered_by, project
from tests.formats import samples
from tests.formats.reading import facts, imported, is_noted, layout_in
from windplanner.formats import archive
from windplanner.model.errors import InputError
from windplanner.model.layout import positions_m

FIELD_DEG = shapely.box(9, 45, 9.02, 45.01)
FIELD_KM2 = pyproj.Geod(ellps="WGS84").geometry_area_perimeter(FIELD_DEG)[0] / 1e6
# On a zone's central meridian the easting is 500 km, and the northing 0.9996 of the meridian's arc.
CORNER_IN_UTM_M = (500_000, 0.9996 * 4_984_944.378)


def write(path, geometries, crs="EPSG:4326", layer=None, **fields):
    values = [np.array(each, dtype=object if isinstance(each[0], str) else None) for each in fields.values()]
    kind = geometries[0].geom_type
    pyogrio.raw.write(
        str(path), shapely.to_wkb(geometries), values, list(fields), layer=layer, crs=crs, geometry_type=kind
    )
    return path


def moved(geometry, crs):
    return shapely.transform(
        geometry, pyproj.Transformer.from_crs(4326, crs, always_xy=True).transform, interleaved=False
    )


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as folder:
        for name, member in files.items():
            folder.writestr(name, member)
    return content.getvalue()


@pytest.mark.parametrize("suffix", [".shp", ".gpkg"])
@pytest.mark.parametrize(
    "crs",
    [
        "EPSG:4326",
        "EPSG:3857",
        "EPSG:32632",
        "+proj=tmerc +lon_0=9.5 +units=us-ft +datum=WGS84",
        "+proj=laea +lat_0=45 +lon_0=9",
    ],
)
def test_no_system_distorts_the_ground(tmp_path, suffix, crs):
    farm = imported(write(tmp_path / f"site{suffix}", [moved(FIELD_DEG, crs)], crs), "site").project
    assert farm.crs == "EPSG:32632"
    assert farm.ground().buildable().area / 1e6 == pytest.approx(FIELD_KM2 * 0.9996**2, rel=1e-5)
    assert farm.ground().buildable().bounds[:2] == pytest.approx(CORNER_IN_UTM_M, abs=0.01)


def test_a_national_grid_is_kept_with_every_digit_and_other_files_join_it(tmp_path, file):
    field = moved(FIELD_DEG, "EPSG:25832")
    farm = imported(write(tmp_path / "site.gpkg", [field], "EPSG:25832"), "site").project
    assert (farm.crs, farm.ground().buildable().bounds) == ("EPSG:25832", field.bounds)
    zoned = imported(
        write(tmp_path / "lake.shp", [moved(shapely.box(9, 45, 9.01, 45.01), 3035)], "EPSG:3035"), "zones", farm
    )
    assert zoned.project.ground().buildable().area == pytest.approx(field.area / 2, rel=1e-3)
    assert is_noted(zoned.notes, "from EPSG:3035 to EPSG:25832")


def test_a_table_in_feet_names_its_system(file):
    long_island = "EPSG:2263"
    result = imported(file("x,y\n1000000,200000\n1001000,200000\n"), "layout", file_crs=long_island)
    assert result.project.crs == "EPSG:32618"
    assert math.dist(*positions_m(result.content)) == pytest.approx(304.8, rel=5e-4)


def test_degrees_without_telling_headings_are_asked_about_unless_only_one_order_fits(file):
    with pytest.raises(InputError, match="--axis-order"):
        layout_in(file("id,x,y\nA,45,9\nB,45.01,9\n"))
    assert positions_m(layout_in(file("id,x,y\nA,45,9\nB,45.01,9\n"), axis_order="lat,lon"))[0] == pytest.approx(
        CORNER_IN_UTM_M, abs=0.01
    )
    assert imported(file("A -40.7 144.7\nB -40.71 144.7\n"), "layout").project.crs == "EPSG:32755"


def test_a_zipped_shapefile_in_a_folder_with_capitals_and_no_index(tmp_path, file):
    write(tmp_path / "site.shp", [FIELD_DEG])
    members = {
        f"../gis/Site{suffix.upper()}": (tmp_path / f"site{suffix}").read_bytes() for suffix in (".shp", ".dbf", ".prj")
    }
    assert facts(file(zipped(members), "site.zip"))["area_km2"] == pytest.approx(FIELD_KM2, rel=1e-5)


def test_an_archive_that_unzips_past_the_limit_is_refused(file, monkeypatch):
    monkeypatch.setattr(archive, "MAX_FILE_BYTES", 10**6)
    with pytest.raises(InputError, match="unzipped, it is larger"):
        facts(file(zipped({"a.shp": bytes(2 * 10**6)}), "site.zip"))


def test_a_geopackage_asks_which_of_its_fitting_layers(tmp_path):
    path = write(tmp_path / "all.gpkg", [FIELD_DEG], layer="lease")
    write(path, shapely.points([(9, 45), (9.01, 45)]), layer="turbines", Name=["007", "=1+1"], hub_height=[70.0, 99])
    assert [(each.id, each.hub_height_m) for each in layout_in(path)] == [("007", None), ("=1+1", 99)]
    assert imported(path, "site").content.shapes
    write(path, [shapely.box(9, 45, 9.01, 45.01)], layer="lake")
    with pytest.raises(InputError, match=r"--layer with one of: lease \| lake"):
        imported(path, "site")
    assert facts(path, "site", layer="lake")["area_km2"] == pytest.approx(FIELD_KM2 / 2, rel=1e-4)


def test_points_and_lines_need_a_setback(tmp_path):
    roads = write(
        tmp_path / "roads.shp",
        [shapely.LineString([(5e5, 5e6), (5e5, 5e6 + 500), (5e5 + 500, 5e6 + 500)])],
        "EPSG:32632",
    )
    with pytest.raises(InputError, match="--setback"):
        imported(roads, "zones")
    assert covered_by(imported(roads, "zones", setback=10).content).area == pytest.approx(
        20 * 1000 + math.pi * 100, rel=0.01
    )
    with pytest.raises(InputError, match="enclose no area"):
        imported(roads, "site")


def test_holes_parts_and_crossings_are_honoured(tmp_path):
    holed = shapely.box(0, 0, 1000, 1000).difference(shapely.box(100, 100, 200, 200))
    bow = shapely.Polygon([(2000, 0), (2100, 100), (2100, 0), (2000, 100)])
    with pytest.warns(UserWarning, match="crs"):
        path = write(tmp_path / "site.shp", [shapely.MultiPolygon([holed, bow])], None)
    result = imported(path, "site")
    assert (result.project.crs, result.project.ground().buildable().area) == (None, 1e6 - 1e4 + 5000)
    assert is_noted(result.notes, "crosses itself at (2050, 50)")


@pytest.mark.parametrize("name", ["a.kml", "a.kmz"])
def test_kml_gives_a_closed_path_as_a_site_and_models_as_turbines(file, name):
    path = file(samples.KML if name.endswith("l") else zipped({"doc.kml": samples.KML}), name)
    assert facts(path)["area_km2"] == pytest.approx(FIELD_KM2, rel=1e-5)
    assert [each.id for each in layout_in(path)] == ["A", "B"]


def test_geojson_in_metres_is_not_taken_for_degrees(file):
    text = shapely.to_geojson(moved(FIELD_DEG, 32632))
    assert facts(file(text, "a.geojson"))["crs"] is None
    named = text[:-1] + ', "crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::32632"}}}'
    assert facts(file(named, "a.geojson"))["crs"] == "EPSG:32632"


def test_a_feature_without_a_shape_is_counted(file):
    text = samples.GEOJSON.replace('"features": [', '"features": [{"type": "Feature", "geometry": null}, ')
    assert is_noted(facts(file(text, "a.geojson"))["notes"], "1 features have no shape")


def test_a_shapefile_in_degrees_that_lost_its_prj(tmp_path):
    write(tmp_path / "site.shp", [FIELD_DEG]).with_suffix(".prj").unlink()
    assert imported(tmp_path / "site.shp", "site").project.crs == "EPSG:32632"


@pytest.mark.parametrize("suffix", [".shp", ".gpkg", ".geojson", ".kml", ".dxf"])
def test_a_file_of_another_format_never_reaches_gdal(file, suffix):
    table = file("x,y\n1,2\n")
    layer = f"<OGRVRTLayer name='input'><SrcDataSource>{table}</SrcDataSource></OGRVRTLayer>"
    pointer = f"<OGRVRTDataSource>{layer}</OGRVRTDataSource>"
    with pytest.raises(InputError, match="this is not"):
        facts(file(pointer, f"a{suffix}"))


@pytest.mark.parametrize(("units", "km2"), [(6, 1), (0, 1), (2, 0.3048**2), (4, 1)])
def test_a_dxf_outline_in_its_headers_units(file, units, km2):
    assert facts(file(samples.dxf(units, samples.DXF_SITE), "a.dxf"))["area_km2"] == pytest.approx(km2)


def test_a_dxf_of_loose_lines_and_of_labelled_circles(file):
    lines = [
        f"0 LINE 8 Site 10 {a} 20 {b} 11 {c} 21 {d}"
        for a, b, c, d in ((0, 0, 1000, 0), (1000, 0, 0, 1000), (0, 1000, 0, 0))
    ]
    assert facts(file(samples.dxf(6, *lines), "a.dxf"), "site")["area_km2"] == pytest.approx(0.5)
    circles = [f"0 CIRCLE 8 WT 10 {x} 20 0 40 40 0 TEXT 8 Names 10 {x + 45} 20 5 40 9 1 T{x}" for x in (0, 500)]
    layout = layout_in(file(samples.dxf(6, *circles), "a.dxf"))
    assert [(each.id, round(each.x_m), round(each.y_m)) for each in layout] == [("T0", 0, 0), ("T500", 500, 0)]


def test_a_table_of_houses_is_not_taken_for_an_area(file):
    path = file("x,y\n0,0\n1000,0\n0,1000\n")
    assert covered_by(imported(path, "zones", project(), setback=100).content).area == pytest.approx(
        3 * math.pi * 1e4, rel=0.01
    )
    assert covered_by(imported(path, "zones", setback=100, features="areas").content).area > 5e5
