"""Reads the files of one request, and keeps count of the answers that they use."""

from collections import Counter

from windplanner.formats.column_uses import without_file
from windplanner.formats.held import Places, as_file, held_name, is_path
from windplanner.formats.reading import Reading
from windplanner.formats.topics import TOPICS
from windplanner.jobs.importing.role import Role
from windplanner.jobs.statements import STATEMENT_TOPICS, check_statements, misdirected
from windplanner.jobs.telling import Tell
from windplanner.model.errors import InputError
from windplanner.model.project import Project

_USED_WITHOUT_A_FILE = ("file_crs", "wind_height", "regulation")


class Intake:
    def __init__(self, answers: dict[str, list[str]], tell: Tell) -> None:
        self.answers, self.tell = {topic: list(given) for topic, given in answers.items()}, tell
        self._all_answers, self._readings, self._held = answers, list[Reading](), Counter[str]()

    def add(self, project: Project, given: Places, role: Role, **own: list[str]) -> Project:
        """`own` are answers for this file alone. What a script holds is named by its role."""
        from windplanner.jobs.importing.files import import_file  # A project alone needs none of the readers.

        name = role.removeprefix("second ")
        self._held[name] += not is_path(given)
        with as_file(given, held_name(name, self._held[name])) as path:
            for topic in ("type", "kind"):
                own[topic] = [without_file(each, path.name) for each in self.answers.get(topic, [])]
            self._readings.append(reading := Reading(self.answers | own))
            try:
                return import_file(project, path, role, reading).project
            except InputError as error:
                raise InputError(f"{error}{misdirected(reading)}") from error

    def closed(self, project: Project) -> Project:
        """Refuses a statement that fitted no file, and notes any other answer that none had a use for."""
        check_statements(self._all_answers, self._readings)
        asked = {question.topic for reading in self._readings for question in reading.asked}
        unused = [each for each in self._all_answers if each not in {*asked, *STATEMENT_TOPICS, *_USED_WITHOUT_A_FILE}]
        return project.with_notes("flags", [f"no file had a use for {TOPICS[topic].flag}" for topic in unused])
