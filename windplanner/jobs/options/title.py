"""The report's title block."""

from typing import TYPE_CHECKING, Annotated, TypedDict

from windplanner.jobs.options.option import Option, group, with_fields
from windplanner.model.wording import storable

if TYPE_CHECKING:
    from windplanner.model.project import Project


@group("the title block")
class TitleOptions(TypedDict, total=False):
    title: Annotated[str | None, Option("TEXT", "default: the project's name", storable)]
    client: Annotated[str | None, Option("NAME", parse=storable)]
    author: Annotated[str | None, Option("NAME", parse=storable)]


def with_title(project: "Project", request: TitleOptions) -> "Project":
    return with_fields(project, request, {"name": "title", "client": "client", "author": "author"})
