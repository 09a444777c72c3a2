"""What the window does unasked: analyses that follow the dates, clear first views, the order of Tab, file names."""

from datetime import date

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from gui.document import Document, Selection
from gui.drawing.frame import Layers
from gui.formula import edits
from gui.library.picker import Picker
from gui.library.shelf import Shelf
from gui.widgets.choosers import ask_path
from projects.model.project import Project
from projects.storage import EXAMPLES, open_project
from projects.templates import build
from solver.analyses import run
from tests.gui.test_drawing import painted
from tests.gui.test_options import BEAM, OLD, choose

ANALYSES = {
    "now": {"type": "code_check"},
    "later": {"type": "code_check", "year": 100},
    "life": {"type": "service_life", "years": 30},
}


def times(document):
    now, later, life = document.project.analyses.values()
    return now.year, later.year, life.years


def test_analyses_follow_the_dates(user):
    user.document.open(Project.from_data(BEAM | {"analyses": ANALYSES}))
    fields = user.step("Project").forms["particulars"].fields
    user.type(fields["dates.built"], "1950")
    age = date.today().year - 1950
    assert times(user.document) == (age, 100, age + 30)
    user.type(fields["dates.assessed"], "31/03/2020")
    assert times(user.document) == (70, 100, 100)
    user.type(fields["dates.built"], "1940")
    assert times(user.document) == (80, 110, 110)
    user.type(fields["dates.assessed"], "01/03/2021")
    assert fields["dates.assessed"].error.isVisible()
    user.key(Qt.Key.Key_Escape)
    for _ in range(3):
        user.command("Undo")
    assert times(user.document) == (0, 100, 30)


@pytest.mark.parametrize(("survived", "last"), [(10, 30), (40, 70)])
def test_analyses_follow_the_years_survived(qapp, survived, last):
    document = Document(Project.from_data(BEAM | {"analyses": ANALYSES}))
    document.edit({"evidence": {"standing": {"type": "survival", "years": survived}}}, "Add finding")
    assert times(document) == (survived, 100, last)


def test_undated_decay_leads_to_the_dates(user):
    user.document.open(Project.from_data(BEAM | {"decay": OLD["decay"]}))
    user.press(user.step("Condition").dates_button)
    assert user.window.steps.title == "Project"
    user.document.edit({"dates": OLD["dates"]}, "Change dates")
    assert not user.step("Condition").dates_button.isVisible()


def test_a_sweep_over_time_speaks_in_calendar_years(user):
    sweep = {
        "type": "sweep",
        "of": {"type": "code_check"},
        "paths": [["decay", "rot", "until"]],
        "lower": 10,
        "upper": 20,
    }
    project = Project.from_data(BEAM | OLD).patched({"decay": {"rot": {"until": 12}}, "analyses": {"dry": sweep}})
    user.document.open(project)
    fields = user.step("Analyses").form.fields
    assert fields["lower"].line.text() == "2026"
    user.type(fields["upper"], "2050")
    assert user.document.project.analyses["dry"].upper == 34


def test_a_template_shows_its_usual_loads_and_any_that_is_selected(user):
    user.document.open(project := build("queen_post"))
    page = user.step("Structure")
    assert set(page.canvas.layers.shown_actions(project)) == {"roofing", "snow"}
    last = len(project.structure.loads) - 1
    user.document.select(Selection(loads=(last,)))
    assert set(page.canvas.layers.shown_actions(project)) == {"roofing", "snow", project.structure.loads[last].action}
    user.pick(page.display.action, "All actions")
    assert set(page.canvas.layers.shown_actions(project)) == set(project.actions)


def test_coordinates_show_millimetres_and_keep_their_digits(user):
    user.document.open(build("queen_post", {"span": 8}))
    before, table = user.document.frame.nodes["B"][0], user.step("Structure").tables["Nodes"].table
    assert table.model.index(1, 1).data() == "2.667"
    user.type_in_cell(table, 1, 0, "Q")
    assert user.document.frame.nodes["Q"][0] == before != 2.667


def test_the_moment_over_an_inner_support_is_labelled_once(qapp):
    structure = {"nodes": {"C": [8, 0]}, "supports": {"C": "roller"}, "members": {"beam": {"nodes": ["A", "B", "C"]}}}
    analyses = {"forces": {"type": "statics", "factors": {"fill": 1, "snow": 0}}}
    project = Project.from_data(BEAM).patched({"structure": structure, "analyses": analyses})
    labels = painted(project, Layers(loads=False, diagram="M", statics=run(project, "forces")))[2]
    assert [text for text, _ in labels].count("−2.00") == 1  # q L² / 8


def test_tab_follows_rows_that_are_built_late(user):
    fields = user.step("Project").forms["code"].fields
    user.window.steps.go("Project").reveal(("code",))
    user.pick(fields["combination"], "Equations 6.10a")
    fields["gamma_Q"].setFocus()
    for key in ("xi", "gamma_M", "k_cr"):
        user.key(Qt.Key.Key_Tab)
        assert fields[key].control.hasFocus()


@pytest.mark.parametrize("typed", ["Joist, 4.2 m", "Joist, 4.2 m.pdf"])
def test_a_file_name_keeps_its_points(user, tmp_path, typed):
    user.will_answer(tmp_path / typed)
    assert ask_path(user.window, "Save", {"pdf": "PDF"}, "Joist, 4.2 m") == tmp_path / "Joist, 4.2 m.pdf"


def test_studies_follow_the_variables_of_a_formula(purlin):
    name = next(iter(purlin.structure.variables))
    study = {"type": "solve", "of": {"type": "reliability"}, "paths": [["structure", "variables", name]]}
    project = purlin.patched({"analyses": {"study": study}})
    renamed = edits.with_rows(project, [[name, None, None, None]], {0: ["other", None, None, None]})
    assert renamed.analyses["study"].paths == (("structure", "variables", "other"),)
    assert "study" not in edits.without(renamed, ["other"]).analyses


@pytest.mark.parametrize(
    ("words", "kind"), [("Strength classes", Picker), ("Actions", Picker), ("Targets", Picker), ("My actions", Shelf)]
)
def test_the_library_menu(user, words, kind):
    user.command(words)
    QApplication.processEvents()
    (dialog,) = user.window.findChildren(kind)
    assert dialog.isVisible()
    dialog.reject()


def test_the_welcome_page_leads_to_the_tutorial(newcomer):
    newcomer.press(newcomer.window.welcome.tutorial_button)
    assert newcomer.window.manual.page.name == "tutorial.md"
    newcomer.window.manual.close()


def test_drillings_go_round_the_faces_and_are_typed_at_once(user):
    rot = {"member": "beam", "faces": {"top": {"rate": 1.0}, "left": {"rate": 1.0}}}
    user.document.open(Project.from_data(BEAM | {"dates": OLD["dates"], "decay": {"rot": rot}}))
    page = user.step("Condition")
    for depth in ("12", "7"):
        choose(page.lists["finding"].add_button, "Decay depth")
        QTest.keyClicks(QApplication.focusWidget(), depth)
        user.key(Qt.Key.Key_Return)
    assert [(own.face, own.value) for own in user.document.project.evidence.values()] == [("top", 12), ("left", 7)]


def test_a_roof_s_members_can_be_selected(qapp):
    document = Document(open_project(EXAMPLES / "purlin-roof.kingpost").project)
    name = next(iter(document.project.structure.member_names))
    document.select(Selection(members=(name, "none such")))
    assert document.selection.members == (name,)
