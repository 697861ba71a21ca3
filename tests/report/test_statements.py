import pytest

import windplanner
from tests.builders import V80, layout, project, site
from tests.builders import box as corners
from tests.costs.farms import ROW, cables, with_everything
from windplanner.model.alignment import Alignment, Lattice
from windplanner.model.costs import Costs
from windplanner.model.edits import with_turbines_changed
from windplanner.model.report import CHAPTER_TITLES, ReportSettings
from windplanner.model.run import Run
from windplanner.model.scenario import Scenario
from windplanner.model.settings import SearchSettings
from windplanner.model.study import Outcome, Study, StudyRun
from windplanner.report.manuscript import CaptionedTable, Facts, Paragraph
from windplanner.report.writing import composed

pytestmark = pytest.mark.usefixtures("qapp")


PAIR = [(0, 0), (600, 0)]


SOUND = "mode,lwa_63,lwa_125,lwa_250,lwa_500,lwa_1000,lwa_2000,lwa_4000,lwa_8000\nnormal,85,92,96,99,99,96,90,80\n"


def words(farm, *chapters):
    farm = farm.replace(report=ReportSettings(tuple(each for each in CHAPTER_TITLES if each not in chapters)))
    found = []
    for block in composed(farm)[1].blocks:
        if isinstance(block, Paragraph):
            found.append(block.words)
        elif isinstance(block, Facts):
            found += [text for pair in block.pairs for text in pair]
        elif isinstance(block, CaptionedTable):
            found += [cell for row in block.cells() for cell in row]
    return " ".join(found)


def loaded(farm, **options):
    return windplanner.load(windplanner.Project(farm), **options)._content


def searched(farm, start=None, lattice=None, **settings):
    search = SearchSettings(evaluations=100, workers=1, **settings)
    return farm.with_layout(farm.layout, Run(start or farm.layout, search, 100, 1.0, (), lattice=lattice))


def studied(farm, billed=None):
    outcome = Outcome(12.0, 11.0, 4000.0, bytes(32), bytes(32), b"", 1, 1.0, billed=billed)
    runs = (StudyRun(2, V80.name, 1, outcome),)
    return farm.replace(study=Study((2,), (V80,), 1, SearchSettings(evaluations=1), runs=runs))


@pytest.fixture
def homes(tmp_path):
    (tmp_path / "homes.csv").write_text("id,x,y\nH1,0,900\nH2,600,900\n")
    return tmp_path / "homes.csv"


def test_dwellings_without_a_limit_leave_a_search_and_a_study_alone(homes):
    after = loaded(studied(searched(project(PAIR))), dwellings=homes, latitude=52, longitude=13, sound_power=104)
    assert after.scenario.run is not None and not after.study.is_outdated
    for limit in ({"noise_limit": 40}, {"flicker_limit": 30, "flicker_stops": True}):
        limited = loaded(after, **limit)
        assert limited.scenario.run is None and limited.study.is_outdated


def test_the_sound_table_is_among_the_input_files(tmp_path, homes):
    (tmp_path / "octaves.csv").write_text(SOUND)
    assert "octaves.csv" in words(loaded(project(PAIR), dwellings=homes, sound=tmp_path / "octaves.csv"), "assumptions")


def test_dwellings_are_among_the_input_files_without_noise_or_flicker(homes):
    assert "homes.csv" in words(loaded(project(PAIR), dwellings=homes), "assumptions", "distances")


def test_a_price_of_energy_does_not_hide_the_studys_placeholders():
    assert "placeholders" in words(studied(project(PAIR, costs=Costs(price_per_mwh=70.0))), "study")


def test_the_study_says_what_was_priced_besides():
    assert "cables" in words(studied(project(PAIR, cables=cables((0, 500))), billed=1e5), "study").lower()


def test_a_search_for_cost_is_not_doubted_for_giving_up_energy():
    farm = with_everything([(1000, 0), (1400, 0), (1800, 0)])
    farm = searched(farm.replace(search=SearchSettings(aim="cost")), start=layout(ROW), aim="cost")
    assert "may give up energy" in (said := words(farm, "search")) and "Do not rely on it" not in said


def test_the_settings_that_repeat_an_aligned_search_name_its_grid():
    grid = Alignment.parse("613x727@0")
    farm = searched(project(PAIR, site=site(corners(-100, -100, 2000, 2000))), alignment=grid)
    assert str(grid) in words(farm, "assumptions")


def test_scenarios_with_their_own_cable_losses_are_not_said_to_share_losses():
    farm = with_everything()
    farm = farm.replace(scenarios=(*farm.scenarios, Scenario("Near", layout([(500, 0), (1000, 0)]))))
    assert "losses, but for those of their own cables." in words(farm, "scenarios")


def test_an_unlocked_turbine_off_the_grid_is_not_said_to_be_on_it():
    *on_grid, odd = layout([(0, 0), (500, 0), (0, 700), (500, 700), (1234, 321)])
    farm = project().with_layout((*on_grid, odd.replace(role="locked")))
    farm = searched(farm, lattice=Lattice((0, 0), (0, 700), (500, 0)))
    farm = with_turbines_changed(farm, {odd.id}, lambda each: each.replace(role="free"))
    assert "The search put each free turbine on a node" in words(farm, "alignment")
