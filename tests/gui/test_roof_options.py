"""A roof's findings, remedies and questions in the window."""

from pytest import approx

from tests.gui.test_condition import add, tables
from tests.gui.test_options import answer, offered, result
from tests.gui.test_roof import fields
from tests.support.roofs import roof, solve


def test_findings_show_beta_and_the_variables_before_and_after(user):
    user.document.open(roof())
    page = user.step("Condition")
    assert len(offered(page.lists["finding"].add_button)) == 5 and not page.lists["decay"].isVisible()
    user.type(add(page, "Years")["years"], "12")
    assert user.document.project.years_survived == 12
    user.type(add(page, "Permanent load")["value"], "0.45")
    add(page, "Strength tests")
    user.type(add(page, "Proof")["k_mod"], "0.9")
    user.press(page.update_button)
    found = result(user, "Reliability")
    betas, variables = tables(user, page.effect)
    assert [float(cell) for cell in betas[0][2:]] == approx([found.beta_before, found.beta], abs=0.006)
    assert float(variables[-1][2]) == approx((0.4 / 0.04**2 + 0.45 / 0.02**2) / (0.04**-2 + 0.02**-2), abs=1e-3)


def test_a_load_gets_its_slope_and_direction(user):
    user.document.open(roof())
    page = user.step("Structure")
    user.paste(fields(page, "loading")["loads"].table, 1, 1, "-0.5\tLeft, normal")
    load = user.document.project.structure.loads[1]
    assert (load.p, load.side, load.direction) == (-0.5, "left", "normal")


def test_a_split_beam_is_replaced_and_the_snow_limited(user):
    user.document.open(roof(structure={"members": {"beam 2": {"state": "split"}}}, model={"start_year": 30}))
    page = user.step("Options").variants
    answer(user, page.add_button, "Replace", h_apex="1300")
    answer(user, page.more_button, "Enlarge", member="All purlins", h="240")
    answer(user, page.more_button, "Limit", share="50")
    after = user.document.project.variant("Replace beam 2")
    built = after.structure
    assert (built.state("beam 2"), built.beam(1).h_apex, built.purlins.h) == ("sound", 1300, 240)
    assert [(own.year, own.factor) for own in after.actions["snow"].changes] == [(30, 0.5)]
    assert solve(after, "reliability").beta > solve(roof(), "reliability").beta


def test_the_ready_questions_have_answers(user):
    user.document.open(roof())
    options = user.step("Options")
    options.tabs.setCurrentIndex(2)
    page = options.asking
    answer(user, page.entries.add_button, "The largest load")
    snow = {"snow": {"events": {"peak": {"mean": result(user, page.current).value}}}}
    assert solve(roof(actions=snow), "code_check").utilisation == approx(1, abs=1e-4)
    answer(user, page.entries.add_button, "The smallest depth")
    deeper = roof(structure={"purlins": {"h": result(user, page.current).value}})
    assert solve(deeper, "reliability", member="purlins", period=50, cov=0.03).beta == approx(3.8, abs=0.06)
    answer(user, page.entries.add_button, "The smallest depth", member="Beams, their width")
    wider = roof(structure={"beams": {"b": result(user, page.current).value}})
    assert solve(wider, "code_check").utilisation == approx(1, abs=1e-4)
