"""Input past each limit, by the whole program, on Linux under a cap of 2 GB on its memory."""

import struct
import subprocess
import sys
import zipfile
import zlib

import pytest

CAPPED = """
import os, sys
os.environ["OPENBLAS_NUM_THREADS"] = "2"  # It reserves room for each of the computer's cores.
if sys.platform == "linux":
    import resource
    resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9, 2 * 10**9))
from windplanner.cli.main import main
sys.exit(main(sys.argv[1:]))
"""


def repeated(head, row, count, tail=""):
    return lambda path: path.write_bytes(head.encode() + row.encode() * count + tail.encode())


def sparse(path):
    with path.open("wb") as file:
        file.truncate(500_000_001)


def zip_bomb(name):
    def write(path):
        with (
            zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
            archive.open(name, "w") as member,
        ):
            for _ in range(501):
                member.write(bytes(10**6))

    return write


def vast_picture(path):
    def chunk(content):
        return struct.pack(">I", len(content) - 4) + content + struct.pack(">I", zlib.crc32(content))

    path.write_bytes(
        b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR" + struct.pack(">IIBBBBB", 13_000, 13_000, 8, 2, 0, 0, 0)) + chunk(b"IDAT")
    )


LAUGHS = "".join(f'<!ENTITY e{at} "{f"&e{at - 1};" * 10}">' for at in range(1, 10))
ALIASES = "".join(f"a{at}: &a{at} [{', '.join([f'*a{at - 1}'] * 10)}]\n" for at in range(1, 10))
POINT = '{"type":"Feature","properties":{},"geometry":{"type":"Point","coordinates":[9,54]}}'
CASES = {
    "turbines": ("--layout a.csv", repeated("x,y\n", "1,2\n", 5001), "5,000"),
    "far more turbines": ("--layout a.csv", repeated("x,y\n", "1,2\n", 2_000_000), "5,000"),
    "turbines in a map": (
        "--layout a.geojson",
        repeated('{"type":"FeatureCollection","features":[', POINT + ",", 5000, POINT + "]}"),
        "5,000",
    ),
    "corners": ("--exclude a.csv", repeated("part,x,y\n", "a,1,2\n", 1_000_001), "1,000,000"),
    "far more corners": ("--exclude a.csv", repeated("part,x,y\n", "a,1,2\n", 20_000_000), "1,000,000"),
    "corners in a map": (
        "--exclude a.geojson",
        repeated('{"type":"Polygon","coordinates":[[', "[9,54],", 1_000_001, "[9,54]]]}"),
        "1,000,000",
    ),
    "far more corners in a map": (
        "--site a.geojson",
        repeated('{"type":"LineString","coordinates":[', "[9,54],", 20_000_000, "[9,54]]}"),
        "1,000,000",
    ),
    "far more corners in KML": ("--site a.kml", repeated("<kml><coordinates>", "9,54 ", 20_000_000), "1,000,000"),
    "far more corners in a project": (
        "a.windplan",
        repeated('{"format":"windplan","version":2,"a":[', "[1,2],", 20_000_000, "0]}"),
        "limit",
    ),
    "far more values in YAML": ("a.yaml", repeated("x: [", "1,", 20_000_000, "1]"), "limit"),
    "rows": ("--wind a.csv", repeated("time,speed,direction\n", "2020-01-01 00:00,5,90\n", 5_000_001), "5,000,000"),
    "bytes": ("--wind a.csv", sparse, "500 MB"),
    "bytes of a project": ("a.windplan", sparse, "500 MB"),
    "unzipped bytes": ("--site a.kmz", zip_bomb("a.kml"), "500 MB"),
    "unzipped bytes of a workbook": ("--wind a.xlsx", zip_bomb("xl/workbook.xml"), "500 MB"),
    "entities": ("--turbine a.wtg", repeated(f'<!DOCTYPE a [<!ENTITY e0 "ha">{LAUGHS}]>', "<a>&e9;</a>", 1), "entit"),
    "includes": ("a.yaml", repeated("site: !include a.yaml\n", "", 0), "include"),
    "aliases": ("a.yaml", repeated("a0: &a0 [1]\n", ALIASES, 1, "site: *a9\n"), "a.yaml"),
    "pixels": ("inspect a.png", vast_picture, "150 million"),
}


@pytest.mark.parametrize("case", CASES)
def test_input_past_a_limit_is_refused(tmp_path, case):
    given, write, message = CASES[case]
    write(path := tmp_path / given.split()[-1])
    command = "" if given.startswith("inspect") else "evaluate" + " example:woolnorth" * given.startswith("--")
    done = subprocess.run(
        [sys.executable, "-c", CAPPED, *f"{command} {given}".split()], cwd=tmp_path, capture_output=True, text=True
    )
    path.unlink()
    assert (done.returncode, done.stderr.count("\n")) == (2, 1), done.stderr
    assert message in done.stderr
    assert path.name in done.stderr
