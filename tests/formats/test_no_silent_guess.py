from datetime import datetime, timedelta

import ezdxf
import netCDF4
import numpy as np
import pytest
import rasterio

from tests.builders import V80, box, project, site
from tests.formats.reading import curve_in, imported, is_noted
from windplanner.formats.clipboard import paste_into_curve
from windplanner.model.errors import InputError


def written(tmp_path, lines, name="input.csv"):
    (path := tmp_path / name).write_text("\n".join(lines) + "\n", encoding="utf-8")
    return path


def stamp(hour):
    return f"{datetime(2020, 1, 1) + timedelta(hours=hour):%Y-%m-%d %H:%M}"


def test_a_flicker_limit_in_minutes_a_day_is_not_taken_as_hours_a_year(tmp_path):
    path = written(tmp_path, ["id,x,y,Flicker limit [min/day]", "A,1500,200,30"])
    base = project(site=site(box(0, 0, 1000, 1000)))
    with pytest.raises(InputError, match="--column"):
        imported(path, "dwellings", base)
    [home] = imported(path, "dwellings", base, column="Flicker limit [min/day]=flicker_limit_minutes").content.each
    assert (home.flicker_limit_hours, home.flicker_limit_minutes) == (None, 30)
    path = written(tmp_path, ["id,x,y,Flicker limit [h/a],Flicker limit minutes [min/d]", "A,1500,200,8,30"])
    [home] = imported(path, "dwellings", base).content.each
    assert (home.flicker_limit_hours, home.flicker_limit_minutes) == (8, 30)


def netcdf_grid(path, unit):
    with netCDF4.Dataset(path, "w") as grid:
        for name, start in (("lon", 7.0), ("lat", 55.0)):
            grid.createDimension(name, 4)
            grid.createVariable(name, "f8", (name,))[:] = start + 0.002 * np.arange(4)
        values = grid.createVariable("z", "f4", ("lat", "lon"))
        values[:], values.units = 100, unit
    return path


@pytest.mark.parametrize(
    ("unit", "metres"), [("feet", 30.48), ("ft (MLLW)", 30.48), ("m", 100), ("metres above MSL", 100)]
)
def test_a_netcdf_grid_is_read_in_the_unit_that_it_names(tmp_path, unit, metres):
    path = netcdf_grid(tmp_path / "a.nc", unit)
    assert imported(path, "depth").project.depth.depths_m == pytest.approx(metres, abs=0.01)
    assert imported(path, "terrain").content.grid_m == pytest.approx(metres, abs=0.1)


@pytest.mark.parametrize("unit", ["cm", "fathoms"])
def test_an_unknown_unit_of_depth_is_a_question(tmp_path, unit):
    with pytest.raises(InputError, match=f"'{unit}', which is not known; give --height-unit"):
        imported(netcdf_grid(tmp_path / "a.nc", unit), "depth")


def test_an_empty_cell_in_a_pasted_column_does_not_move_the_rest_up():
    with pytest.raises(InputError, match="pasted row 2 is empty"):
        paste_into_curve(V80, "11\r\n\r\n13\r\n", 0, 1)


def test_a_type_that_is_imported_again_is_not_taken_for_the_last_one(tmp_path):
    farm, names = project(), []
    for name, rated_kw in (("a", 2000), ("b", 1800), ("a", 2000)):
        path = written(
            tmp_path, ["speed,power_kw,ct", "4,0,0.8", f"13,{rated_kw},0.7", f"25,{rated_kw},0.1"], f"{name}.csv"
        )
        result = imported(path, "second turbine", farm, diameter=80, hub_height=70)
        farm, names = result.project, [*names, result.turbine_type.name]
    assert names == ["a", "b", "a"]


def test_a_grid_of_depths_that_says_feet_is_converted(tmp_path):
    where = {"crs": "EPSG:32632", "transform": rasterio.Affine(100, 0, 400_000, 0, -100, 6_100_000)}
    with rasterio.MemoryFile() as file:
        with file.open(driver="GTiff", dtype="float32", count=1, height=3, width=3, **where) as made:
            made.write(np.full((1, 3, 3), 100, np.float32))
            made.units = ("ft",)
        (tmp_path / "a.tif").write_bytes(file.read())
    assert imported(tmp_path / "a.tif", "depth").project.depth.depths_m == pytest.approx(30.48, abs=0.01)


def test_a_short_record_is_told_of_however_many_other_notes_it_has(tmp_path):
    random, lines = np.random.default_rng(1), ["time,WS80,WS60,WD,flag,availability,temp"]
    for hour in range(480):
        speed = 0.2 if hour % 20 == 10 else 1 + 7 * random.weibull(2)
        cup = "-999" if hour == 31 else f"{speed:.2f}"
        vane = "" if hour == 41 else f"{random.uniform(0, 360):.1f}"
        line = f"{stamp(hour)},{cup},{0.95 * speed:.2f},{vane},{int(hour == 51)},{40 if hour == 61 else 100},5.5"
        lines += [line] * (2 if hour == 71 else 1)
    result = imported(written(tmp_path, lines), "wind")
    assert is_noted(result.project.assumptions, "shorter than a year")


def test_an_attribute_in_two_letter_cases_keeps_all_its_values(tmp_path):
    drawing = ezdxf.new(units=6)
    drawing.blocks.new("WTG").add_circle((0, 0), 20)
    for x, tag, height in ((0, "HUB_HEIGHT", "100"), (600, "Hub_Height", "120")):
        drawing.modelspace().add_blockref("WTG", (x, 0)).add_attrib(tag, height, (x, 0))
    drawing.saveas(tmp_path / "a.dxf")
    found = imported(tmp_path / "a.dxf", "layout").project
    assert [found.hub_height_m(each) for each in found.layout] == [100, 120]


@pytest.mark.parametrize("top", ["All speeds in km/h\nspeed,power [kW],speed,ct", "speed [km/h],power [kW],speed,ct"])
def test_the_unit_of_curves_side_by_side_holds_for_the_thrust_too(tmp_path, top):
    lines = [top]
    for speed in range(4, 26):
        power, ct = min(1.2 * speed**3, 2000), 0.8 * min(12 / speed, 1) ** 3
        lines.append(f"{3.6 * speed:.1f},{power:.0f},{3.6 * speed:.1f},{ct:.4f}")
    speeds_ms, _, ct = np.array(curve_in(written(tmp_path, lines))[0]).T
    assert np.interp(20, speeds_ms, ct) == pytest.approx(0.8 * 0.6**3, abs=0.01)


def test_a_point_of_curves_side_by_side_is_not_dropped_for_lack_of_its_speed(tmp_path):
    lines = ["speed,power [kW],speed,ct", "4,70,4,0.8", ",600,8,0.8", "12,2000,12,0.7", "25,2000,25,0.1"]
    with pytest.raises(InputError, match=r"line 3: 'power \[kW\]' has no speed"):
        curve_in(written(tmp_path, lines))


def test_the_column_that_the_user_calls_the_deviation_is_used(tmp_path):
    lines = ["time,speed [m/s],direction [deg],speed_sd,other"]
    lines += [f"{stamp(hour)},{9.6 + hour % 9 / 10:.1f},{37 * hour % 360},0.5,2.0" for hour in range(240)]
    table = imported(written(tmp_path, lines), "wind", column="other=speed_sd").project.turbulence.table
    assert np.mean(table.means) == pytest.approx(0.2, abs=0.01)


def test_feet_in_the_heading_and_in_the_crs_column_are_converted_once(tmp_path):
    rows = [f"T{at},{1_000_000 + 2000 * at},200000,EPSG:2263" for at in range(2)]
    one, other = imported(written(tmp_path, ["id,x [ft],y [ft],crs", *rows]), "layout").project.layout
    assert np.hypot(one.x_m - other.x_m, one.y_m - other.y_m) == pytest.approx(609.6, abs=2)
