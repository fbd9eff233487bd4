//! Travel times between located places.

use crate::support::*;

/// The places are 1.1 km apart.
const STOPS: &str = "id,latitude,longitude\na,51.50,0\nb,51.51,0\nc,51.52,0\nd,51.53,0\ne,51.54,0\n";

#[test]
fn travel_times_read_the_same_under_their_common_names_and_units() {
    for text in [
        "station1,station2,line,time\na,b,1,2\nb,c,1,3\n",
        "from,to,minutes\na,b,2\nb,c,3\n",
        "from,to,travel_time_s\na,b,120\nb,c,180\n",
        "from,to,Duration\na,b,120\nb,c,180\n",
        "from,to,Journey time (min),km\na,b,2,1.2\nb,c,3,1.3\n",
        "from,to,travel time\na,b,2 min\nb,c,0:03:00\n",
        "minutes,a,b,c\na,0,2,\nb,,0,3\nc,,,0\n",
        "graph { a -- b [minutes=2]; b -- c [minutes=3] }",
    ] {
        assert_eq!(network(read(&[text, STOPS])).travel_ms, [120e3, 180e3], "{text}");
    }
}

#[test]
fn a_guessed_unit_and_a_missing_time_are_reported() {
    let found = warnings(&["from,to,duration\na,b,2\nb,c,0\n", STOPS]).join("\n");
    assert!(found.contains("in minutes, which makes the median speed 33 km/h"), "{found}");
    assert!(found.contains("no travel time above zero for 1 edge"), "{found}");
}

#[test]
fn dates_and_unlocated_networks_have_no_travel_times() {
    let dated = "from,to,weight,time\na,b,1,1692144000\nb,c,2,1692147600\n";
    assert!(network(read(&[dated, STOPS])).travel_ms.is_empty());
    assert!(network(read(&["from,to,minutes\na,b,2\n"])).travel_ms.is_empty());
}
