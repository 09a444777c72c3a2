import math

import pytest

from projects.errors import InputError
from tests.support.roofs import roof


def test_lines_are_counted_down_and_centred():
    own = roof("lap").structure
    assert (own.lines, own.area) == (12, 600)
    assert own.line_position(0) == pytest.approx(1.2)
    assert own.line_position(11) == pytest.approx(18.8)
    assert roof(structure={"span": 14.7, "purlins": {"spacing": 2.1}}).structure.lines == 7


def test_a_member_of_its_own_makes_its_line_differ():
    members = {"purlin 3, bay 2": {"h": 240}, "beam 6": {"b": 200, "state": "failed"}}
    own = roof(structure={"members": members}).structure
    assert own.first_alike()[:5] == [0, 0, 2, 0, 0]
    assert (own.purlin(2, 1).h, own.purlin(2, 0).h, own.beam(5).b, own.beam(4).b) == (240, 200, 200, 180)
    assert [own.stands(0, bay) for bay in range(5)] == [True] * 4 + [False]


def test_profiles():
    def profile(**beams):
        return roof(structure={"beams": beams}).structure.profile(0)

    cambered = profile()
    assert cambered.depth(4.5) == pytest.approx(0.6 + 4.5 * (0.176327 - 0.105104), abs=1e-5)
    assert cambered.depth(8) == cambered.upper_edge(10) - cambered.lower_edge(10) == pytest.approx(1.163)
    assert math.degrees(math.atan(cambered.cut_slope)) == pytest.approx(4)
    assert profile(shape="double_tapered").depth(5) == pytest.approx((0.6 + 1.163) / 2)
    assert profile(shape="straight").depth(10) == profile(shape="curved").depth(10) == 0.6
    assert profile(shape="curved", curved_length=None).zone == pytest.approx(40 * math.sin(math.radians(10)))


@pytest.mark.parametrize(
    ("structure", "words"),
    [
        ({"bays": 101}, "bays: must be at most 100"),
        ({"purlins": {"spacing": 21}}, "spacing: must be at most the span"),
        ({"bays": 100, "purlins": {"spacing": 0.2}}, "10,000 purlin spans"),
        ({"purlins": {"layout": "lap", "lap": 3}}, "lap: must be less than half"),
        ({"beams": {"lower_slope": 12}}, "lower_slope: must be above 0 and at most the pitch"),
        ({"beams": {"h_apex": 500}}, "h_apex: must be at least"),
        ({"beams": {"curved_length": 21}}, "curved_length: must be at most"),
        ({"members": {"beam 7": {}}}, "beam 7: there is no such member"),
        ({"members": {"beam 1": {"h": 900}}}, "h: is not for a beam"),
        ({"members": {"beam 1": {"h_support": 1200}}}, "beam 1 › h_apex: must be at least"),
        ({"members": {"beam 1": {"material": "oak"}}}, 'no material named "oak"'),
        ({"members": {"purlin 1, bay 1": {"state": "split"}}}, "only a beam can be split"),
        ({"loads": [{"action": "snow", "side": "north"}]}, "side: "),
    ],
)
def test_bad_input_names_its_place(structure, words):
    with pytest.raises(InputError, match=words):
        roof(structure=structure)
