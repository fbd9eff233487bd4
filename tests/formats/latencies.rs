//! Places and delays.

use geodesica::data::{Coordinates, Position};
use geodesica::formats;

use crate::support::*;

const PLACES: &str =
    "id,city,latitude,longitude\n1,Oslo,59.9,10.75\n2,São Paulo,-23.5,-46.6\n3,Perth,-31.9,115.9\n";
const DELAYS: &str = "source_id,target_id,rtt\n1,2,210.5\n2,3,330\n";

#[test]
fn delays_read_the_same_under_their_common_names_and_units() {
    let texts = [
        DELAYS,
        "RTT (ms);Destination;Source\n210,5;2;1\n330;3;2\n",
        "src\tdst\tlatency\n1\t2\t210.5 ms\n2\t3\t0.33s\n",
        "from to delay\n1 2 210.5 ms\n2 3 330ms\n",
        "Source ID,Target ID,Round-trip time\n1.0,2.0,210.5\n2.0,3.0,330.0\n",
        "srcProbe,dstProbe,rttUs\n1,2,210500\n2,3,330000\n",
        "source,target,rtt\n,,s\n1,2,0.2105\n2,3,0.33\n",
        "source,destination,max,avg,min,mdev\n1,2,400,300,210.5,1\n2,3,500,400,330,1\n",
        "source,target,avg_rtt,min_rtt_ms\n1,2,300,210.5\n2,3,400,330\n",
        "source,target,rtt1,rtt2,rtt3\n1,2,211,210.5,\n2,3,-1,340,330\n",
        "source,target,time_ms\n1,2,210.5\n2,3,330\n",
        "source,target,max_rtt,Measured RTT\n1,2,400,210.5\n2,3,500,330\n",
        "source,target,min\n1,2,210.5\n2,3,330\n",
        "probe_a,probe_b,ping\n1,2,210.5\n2,3,330\n",
        "prb_id,dst,rtt\n1,2,210.5\n2,3,330\n",
        "1,2,210.5\n2,3,330\n",
        ",1,2,3\n1,0,210.5,\n2,,0,330\n3,,,0\n",
        "rtt (s),2,3\n1,0.2105,-\n2,0,0.33\n",
        "0 210.5 nan\nnan 0 330\nnan nan 0\n",
    ];
    assert_read_as(&[PLACES], &texts.map(|text| (text, "1~2:210.5 2~3:330")));
    assert_read_as(&[PLACES], &[("from,to,rtt\nOSLO,São Paulo,210\n", "Oslo~São Paulo:210")]);
}

#[test]
fn places_read_the_same_under_their_common_names_and_notations() {
    for text in [
        "id,lat,lon\n1,-33.5,-70.25\n2,0,0\n",
        "LNG;Probe ID;LAT\n-70,25;1;-33,5\n0;2;0\n",
        "name,Latitude (deg),Longitude (deg)\n1,33.5 S,70.25 W\n2,0 N,0 E\n",
        "prb_id\tlat\tlong\n1\t33°30'0\"S\tW 70° 15′\n2\t0°\t0°\n",
        "id,x,y,geo_lat,geo_lon\n1,5,5,−33.5,289.75\n2,6,6,0,0\n",
        "[{\"id\": 1, \"lat\": -33.5, \"lon\": -70.25}, {\"id\": 2, \"lat\": 0, \"lon\": 0}]",
        "\"\",\"lat\",\"lon\"\n\"1\",-33.5,-70.25\n\"2\",0,0\n",
    ] {
        let read = latencies(read(&[text, DELAYS]));
        assert_eq!(read.coordinates, Coordinates::Geographic, "{text}");
        assert_eq!(
            (&*read.places[0].id, read.places[0].position),
            ("1", Some(Position { x: -70.25, y: -33.5 })),
            "{text}"
        );
    }
    let plane = latencies(read(&["id,y,x\n1,950,-3\n2,0,0\n", DELAYS]));
    assert_eq!(
        (plane.coordinates, plane.places[0].position),
        (Coordinates::Plane, Some(Position { x: -3.0, y: 950.0 }))
    );
    assert_eq!(latencies(read(&[PLACES, DELAYS])).places[1].label, "São Paulo");
}

#[test]
fn rows_without_a_usable_delay_are_skipped_and_reported() {
    let delays = "source,target,rtt\n1,2,5\n1,3,\n2,3,0\n3,2,-1\n1,9,7\n3,1,slow\n1,1,2\n";
    assert_eq!(shown(read(&[delays, PLACES])), "1~2:5");
    assert_eq!(
        warnings(&[delays, PLACES]),
        [
            "1.txt, line 3: skipped 1 measurement with an empty delay",
            "1.txt, line 4: skipped 2 measurements with a delay that is zero or negative (lines 4, 5)",
            "1.txt, line 6: skipped 1 measurement with an unknown id: \"9\"",
            "1.txt, line 7: skipped 1 measurement with a delay that is not a finite number: \"slow\"",
            "1.txt, line 8: skipped 1 measurement from a place to itself",
        ]
    );
}

#[test]
fn an_error_in_either_file_is_named() {
    assert_refused(
        &[DELAYS],
        &[
            (
                "id,latitude,longitude\n1,10,10\n2,95,10\n",
                "1.txt, line 3: the latitude \"95\" is not between -90 and 90",
            ),
            ("id,latitude,longitude\n1,10,400\n", "1.txt, line 2: the longitude \"400\""),
            ("id,latitude,longitude\n1,10 E,4\n", "not a number of degrees"),
            (
                "id,city,latitude\n1,Oslo,10\n",
                "1.txt, line 1: there is a latitude column, but no longitude column",
            ),
            ("id,city,longitude\n1,Oslo,10\n", "no latitude column"),
            ("id,x,y\n1,inf,0\n", "not a finite number"),
            ("id,lat,lon\nA,1,2\n", "no row has an id that the other files use"),
        ],
    );
    assert_refused(
        &[PLACES],
        &[
            ("source_id,target_id\n1,2\n", "1.txt, line 1: there are no delays"),
            ("source_id,target_id,throughput\n1,2,1e9\n", "there are no delays"),
            ("source_id,rtt\n1,2\n", "no target column"),
            ("source,target,rtt\n1,2,0\n", "no row has a delay above zero"),
        ],
    );
    assert!(refusal(&[PLACES]).contains("3 places, but no delays or edges: add a file of round-trip times"));
}

#[test]
fn places_beside_weighted_edges_make_a_located_network() {
    assert_read_as(&[PLACES], &[("source,target,weight\n1,2,3\n", "1-2:3"), ("1 2\n2 3\n", "1-2 2-3")]);
}

#[test]
fn delays_alone_give_places_without_positions() {
    let read = latencies(read(&[DELAYS]));
    assert_eq!(read.places.len(), 3);
    assert!(read.places.iter().all(|place| place.position.is_none()));
}

#[test]
fn snapshots_come_from_files_or_from_a_time_column_in_order() {
    let names =
        |loaded| latencies(loaded).snapshots.into_iter().map(|snapshot| snapshot.name).collect::<Vec<_>>();
    let files = [file("runs/t10.csv", DELAYS), file("p.csv", PLACES), file("runs/t9.csv", DELAYS)];
    assert_eq!(names(formats::read(&files)), ["t9.csv", "t10.csv"]);
    let timed =
        "date,source,target,rtt\n2024-02-01,1,2,5\n2024-02-01,2,3,6\n2024-01-31,1,2,7\n2024-01-31,2,3,8\n";
    assert_eq!(names(read(&[timed, PLACES])), ["2024-01-31", "2024-02-01"]);
    assert_eq!(shown(read(&[timed, PLACES])), "1~2:7 2~3:8 1~2:5 2~3:6");
    let each_ping = "timestamp,source,target,rtt\n100,1,2,5\n101,2,3,6\n102,1,2,7\n";
    assert_eq!(names(read(&[each_ping, PLACES])), ["1.txt"]);
}
