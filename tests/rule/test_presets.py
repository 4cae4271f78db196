from llna import Rule
from llna.rule.presets import PRESET_GROUPS, PRESETS


def test_each_preset_is_in_one_group():
    assert sorted(key for group in PRESET_GROUPS.values() for key in group) == sorted(PRESETS)


def test_a_former_title_is_still_read():
    assert Rule.parse("Its equivalent") == Rule(5, 11, 19).equivalent()
