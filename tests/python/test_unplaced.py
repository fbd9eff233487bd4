"""Delays whose places have no positions."""

import pandas as pd
import pytest

import geodesica

DELAYS = pd.DataFrame({"source": [1, 2, 1, 3], "target": [2, 3, 3, 2], "rtt": [10, 12, 50, 40]})


def test_delays_without_positions_say_so_and_give_their_findings():
    with pytest.raises(geodesica.InputError, match=r"none of the 3 places .* geodesica\.findings"):
        geodesica.manifold(DELAYS)
    with pytest.warns(geodesica.InputWarning, match="there is no map"):
        geodesica.show(DELAYS, portable=False)

    found = geodesica.findings(DELAYS)
    assert found["violations"].to_dict("records") == [
        {"source": 1, "target": 3, "rtt_ms": 50, "relay": 2, "relayed_ms": 22}
        | {"ratio": 50 / 22, "at_fault": None}
    ]
    assert found["asymmetries"].to_dict("records") == [
        {"source": 3, "target": 2, "rtt_ms": 40, "back_ms": 12}
    ]


def test_a_manifold_gives_all_its_violations_above_the_margin_and_their_place_at_fault():
    # Place 0 is slow to all but place 1, which is then its relay.
    places = pd.DataFrame({"id": range(40), "latitude": 40, "longitude": range(0, 80, 2)})
    pairs = [(a, b, 3 * (b - a) + (200 if a == 0 and b > 1 else 0)) for b in range(40) for a in range(b)]
    delays = pd.DataFrame(pairs, columns=["source", "target", "rtt"])
    for found in geodesica.manifold(places, delays, grid=8).findings, geodesica.findings(delays):
        assert found["violations"]["at_fault"].tolist() == [0] * 38
        assert found["violation_places"][["id", "pairs"]].to_numpy().tolist() == [[0, 38]]


def test_the_findings_of_several_snapshots_are_numbered():
    later = DELAYS.assign(rtt=[30, 12, 50, 40])
    changes = geodesica.findings({"first": DELAYS, "second": later})["changes"]
    assert changes[["snapshot", "source", "target", "rtt_ms"]].to_numpy().tolist() == [[1, 1, 2, 30]]
