"""The tab on which variants are made from remedies."""

from functools import partial

from PySide6.QtWidgets import QMenu

from gui.document import Document
from gui.drawing.frame import Layers, frame_of
from gui.editors.entries import EntriesPage
from gui.editors.form import explain
from gui.editors.rows import Entry, Row, Section
from gui.options import remedies
from gui.options.prompt import Prompt, Values
from gui.options.words import describe_variant
from gui.results.content import Block, Bullets, Drawing
from gui.results.screen import Blocks
from gui.widgets.basics import box, button, column, label, row
from gui.widgets.fields import NumberField
from projects.errors import InputError
from projects.model.project import Project


def structure_type(project: Project) -> str:
    """Return the type of the project's structure; a project without one will be a frame."""
    return project.structure.type if project.structure else "frame"


def _works(entry: Entry) -> float:
    given = entry.get("costs.works")
    return entry.project.costs.works if given is None else given


def _summary(entry: Entry) -> str:
    cost = f"{_works(entry):,.0f} {entry.project.costs.currency}".replace(",", "\u202f")
    return cost if _works(entry) else "no cost given"


_COST = Row(
    "costs.works",
    "Cost of the works",
    NumberField,
    "The sum of its remedies' costs. Type over it to set another.",
    read=_works,
    prepare=lambda field, entry: field.set_unit(entry.project.costs.currency),
)


class VariantsPage(EntriesPage):
    """The variants, each with its cost and what it changes."""

    def __init__(self, document: Document) -> None:
        self.changes = Blocks(document)
        self.more_button = button("Add another remedy", lambda: None, "plus")
        adders = {title: partial(self._ask, title, False) for title in remedies.REMEDIES}
        super().__init__(
            document,
            "variant",
            "Remedies",
            "Each variant is the project with one or more remedies. The project itself stays as it is.",
            [Section("", [_COST])],
            _summary,
            adders,
            empty="There is no variant yet. Add a remedy on the left, then compare it with the structure as it stands.",
        )
        self.more_button.setMenu(menu := QMenu(self))
        self._more = {title: menu.addAction(title, partial(self._ask, title, True)) for title in remedies.REMEDIES}
        head = row(label("What it changes", "heading"), None, self.more_button)
        self.form.insert(1, box(column(head, self.changes, margin=16), "card"))

    def refresh(self) -> None:
        super().refresh()
        project = self.document.project
        suited = [title for title, own in remedies.REMEDIES.items() if structure_type(project) in own.structures]
        self.entries.offer(suited)
        for title, action in self._more.items():
            action.setVisible(title in suited and remedies.REMEDIES[title].dated)
        if self.current is not None:
            blocks: list[Block] = [Bullets(describe_variant(project, self.current))]
            if frame_of(variant := project.variant(self.current)).members:
                blocks.append(Drawing("The structure in this variant", variant, Layers(loads=False, evidence=True)))
            self.changes.set_blocks(blocks)

    def _ask(self, title: str, more: bool) -> None:
        remedy, variant = remedies.REMEDIES[title], self.current if more else None

        def accept(values: Values) -> None:
            project, name = remedies.with_remedy(self.document.project, variant, remedy, values)
            self.document.replace(project, title)
            self.choose(name)

        try:
            Prompt(
                self,
                title,
                remedy.words,
                partial(remedies.asks, remedy, self.document.project.variant(variant)),
                accept,
            )
        except InputError as error:
            self.entries.refuse(explain(error))
