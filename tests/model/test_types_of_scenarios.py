from tests.builders import V80
from windplanner.model.project import Project
from windplanner.model.scenario import Scenario


def test_choosing_a_known_type_leaves_other_scenarios_their_own():
    a, b, c = (V80.replace(name=name, hub_height_m=hub_m) for name, hub_m in (("A", 70.0), ("B", 80.0), ("C", 90.0)))
    scenarios = (Scenario("One"), Scenario("Two", turbine_type="B"))
    after = Project(turbine_types=(a, b, c), scenarios=scenarios, active_scenario=1).with_turbine_type(a)
    assert [after.main_type_of(each).name for each in after.scenarios] == ["A", "A"]
