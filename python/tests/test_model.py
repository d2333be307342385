"""`Model`, an access at a time and a cycle at a time."""

import copy
import random
from typing import Any

import pytest

from lrugen import Model

STORAGES = [
    {"sets": 3},
    {"sets": 3, "one_hot": True, "ports": 2, "reset": "async-low"},
    {"sets": 3, "storage": "ram"},
    {"sets": 3, "storage": "ram", "decoupled": True},
    {"sets": 3, "storage": "macro", "decoupled": True, "read_enable": True},
    {"sets": 3, "clock_gates": True, "port_style": "lowrisc", "language": "vhdl"},
    {"storage": "none"},
]


@pytest.mark.parametrize("options", STORAGES, ids=str)
@pytest.mark.parametrize("scheme", ["stack", "systolic", "triangular"])
def test_accesses_follow_true_lru_whatever_the_storage(
    scheme: str, options: Any
) -> None:
    model, rng = Model(scheme, 5, **options), random.Random(1)
    for _ in range(2):
        orders = [list(range(5)) for _ in range(3)]
        for _ in range(200):
            assert [model.victim(at) for at in range(3)] == [it[0] for it in orders]
            at, way = rng.randrange(3), rng.randrange(5)
            if rng.random() < 0.3:
                way = orders[at][0]
                assert model.miss(at) == way
            else:
                model.hit(way, set_index=at)
            orders[at].remove(way)
            orders[at].append(way)
        model.reset()


def test_other_inputs_are_keywords() -> None:
    model = Model("stack", 100, lock=True, empty_first=True)
    assert model.victim(empty=1 << 99) == 99
    assert model.miss(locked=0b11) == 2
    assert model.miss(locked=2**100 - 1) is None
    assert (model.victim(), model.victim(locked=0b11)) == (0, 3)

    costs = Model("tdif", 4, pool=2)
    assert [costs.miss(costly=way == 0) for way in range(5)] == [0, 1, 2, 3, 1]


def test_a_hint_reaches_the_scheme() -> None:
    model = Model("srrip", 2, hints=True)
    assert [model.miss(hint=hint) for hint in (3, 0, 0)] == [0, 0, 1]


def test_a_renamed_port_answers_to_both_names() -> None:
    model = Model("stack", 4, lock=True, port_style="lowrisc")
    assert model.step(touch_i=1, locked=1) == {"victim_o": 1, "no_victim_o": 0}


def test_a_decoupled_unit_fills_the_way_that_is_named() -> None:
    model = Model("stack", 4, sets=2, decoupled=True)
    model.fill(0, set_index=1)
    assert (model.victim(0), model.victim(1)) == (0, 1)


def test_a_ram_is_cleared_and_then_takes_its_set_a_cycle_early() -> None:
    model = Model("stack", 4, sets=4, storage="ram", one_hot=True, reset="sync-low")
    assert [model.step(set_index=2)["ready"] for _ in range(5)] == [0, 0, 0, 0, 1]
    model.step(touch=1, hit=1, way=0b0001, set_index=3)
    assert model.victim(2) == 1
    assert model.step(set_index=2) == {"victim": 0b0001, "ready": 1}
    assert model.step(rst_n=0) == {"victim": 0b0010, "ready": 1}
    assert model.outputs()["ready"] == 0


def test_ports_lie_side_by_side() -> None:
    model = Model("stack", 4, sets=4, ports=2, decoupled=True)
    model.step(touch=0b11, hit=0b01, way=0b00_00, touch_set=0b11_01)
    assert [model.victim(at) for at in range(4)] == [0, 1, 0, 1]


def test_a_wide_state_goes_out_and_comes_back() -> None:
    model = Model("triangular", 40, storage="none")
    state = 0
    for way in range(40):
        outputs = model.step(state=state, touch=1)
        assert outputs["victim"] == way
        state = outputs["next_state"]


def test_a_copy_goes_its_own_way() -> None:
    model = Model("fifo", 4)
    copies = copy.copy(model), copy.deepcopy(model)
    model.miss()
    assert [it.victim() for it in (model, *copies)] == [1, 0, 0]


@pytest.mark.parametrize(
    ("method", "arguments", "complaint"),
    [
        ("hit", {"way": 4}, "no way 4"),
        ("hit", {"way": -1}, "`way` cannot be -1"),
        ("hit", {"way": "1"}, "`way` cannot be '1'"),
        ("hit", {"way": 0, "touch": 0}, "use `step`"),
        ("fill", {"way": 0}, "only a decoupled unit"),
        ("miss", {"set_index": 2}, "no set 2"),
        ("miss", {"set_index": 2**80}, "`set_index` cannot be"),
        ("victim", {"locked": 16}, "too wide for `locked`"),
        ("victim", {"locked": [1]}, "`locked` cannot be"),
        ("victim", {"empty": 1}, "no input `empty`"),
        ("step", {"toutch": 1}, "Did you mean `touch`"),
        ("step", {"touch": -1}, "`touch` cannot be -1"),
        ("step", {"touch": 1, "hit": 1, "way": 3}, "one-hot"),
    ],
)
def test_a_bad_call_changes_nothing(
    method: str, arguments: Any, complaint: str
) -> None:
    model = Model("stack", 4, sets=2, lock=True, one_hot=True)
    with pytest.raises(ValueError, match=complaint):
        getattr(model, method)(**arguments)
    assert model.victim() == 0
