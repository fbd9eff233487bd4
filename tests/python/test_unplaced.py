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


def test_the_findings_of_several_snapshots_are_numbered():
    later = DELAYS.assign(rtt=[30, 12, 50, 40])
    changes = geodesica.findings({"first": DELAYS, "second": later})["changes"]
    assert changes[["snapshot", "source", "target", "rtt_ms"]].to_numpy().tolist() == [[1, 1, 2, 30]]
