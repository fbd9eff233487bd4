//! Shortest paths, against Floyd and Warshall's method; and the generators.

use geodesica::data::Graph;
use geodesica::data::generators::{self, Region, Solid};
use geodesica::data::paths::{self, EdgeDistance, MultiSourceSearch, NearestNodes};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

/// Random graphs, some disconnected, with and without lengths, and all their distances.
fn cases() -> impl Iterator<Item = (Graph, Vec<Vec<f64>>)> {
    (0..24).map(|seed| {
        let mut random = Pcg64Mcg::seed_from_u64(seed);
        let nodes = random.random_range(1..90_u32);
        let mut edge = || {
            ([(); 2].map(|()| random.random_range(0..nodes)), f64::from(random.random_range(0..9_u8)) / 4.0)
        };
        let edges: Vec<_> = (0..u64::from(nodes) * (2 + seed % 3) / 2).map(|_| edge()).collect();
        let nodes = nodes as usize;
        let graph = if seed % 2 == 0 {
            Graph::with_lengths(nodes, edges)
        } else {
            Graph::new(nodes, edges.iter().map(|edge| edge.0))
        };
        let mut all = vec![vec![f64::INFINITY; nodes]; nodes];
        (0..nodes).for_each(|node| all[node][node] = 0.0);
        for (edge, ends) in graph.edges().iter().enumerate() {
            let ([a, b], length) =
                (ends.map(|end| end as usize), graph.lengths().map_or(1.0, |lengths| lengths[edge]));
            (all[a][b], all[b][a]) = (length, length);
        }
        for step in 0..nodes.pow(3) {
            let (via, a, b) = (step / nodes / nodes, step / nodes % nodes, step % nodes);
            all[a][b] = all[a][b].min(all[a][via] + all[via][b]);
        }
        (graph, all)
    })
}

#[test]
fn a_shortest_path_runs_along_edges_and_has_the_least_length() {
    for (graph, all) in cases() {
        assert_eq!(paths::distances_from(&graph, 0), all[0]);
        for (&wanted, to) in all[0].iter().zip(0..) {
            let Some((path, length)) = paths::shortest_path(&graph, 0, to) else {
                assert!(wanted.is_infinite());
                continue;
            };
            let hop = |ends: &[u32]| {
                let edge =
                    graph.incident_edges(ends[0])[graph.neighbours(ends[0]).binary_search(&ends[1]).unwrap()];
                graph.lengths().map_or(1.0, |lengths| lengths[edge as usize])
            };
            assert_eq!((path[0], path[path.len() - 1], length), (0, to, wanted));
            assert_eq!(path.windows(2).map(hop).sum::<f64>(), wanted);
        }
    }
}

#[test]
fn a_sweep_finds_each_distance_once_whether_or_not_its_sources_share_a_search() {
    for (graph, all) in cases() {
        let sources: Vec<u32> = (0..graph.node_count().min(MultiSourceSearch::WIDTH) as u32).collect();
        for diameter in [1.0, 1000.0] {
            let mut found = vec![vec![f64::INFINITY; graph.node_count()]; sources.len()];
            let mut record = |source: usize, node: u32, distance| {
                assert!(std::mem::replace(&mut found[source][node as usize], distance).is_infinite());
            };
            let mut sweep = MultiSourceSearch::new(&graph, EdgeDistance::Shortest, &sources, diameter);
            while sweep.advance(&mut record).is_some() {}
            assert_eq!(found, all[..sources.len()]);
        }
    }
}

#[test]
fn a_vicinity_holds_the_nearest_nodes() {
    const COUNT: usize = 14;
    for (graph, all) in cases() {
        let mut vicinity = NearestNodes::new(&graph, EdgeDistance::Shortest);
        for (mut row, source) in all.into_iter().zip(0..) {
            let near = vicinity.of(source, COUNT);
            assert!(near.iter().all(|&(node, distance)| node != source && distance == row[node as usize]));
            row.sort_by(f64::total_cmp);
            let nearest = row.into_iter().skip(1).take(COUNT).filter(|distance| distance.is_finite());
            assert!(near.iter().map(|near| near.1).eq(nearest));
        }
    }
}

#[test]
fn generators_make_graphs_of_the_known_sizes() {
    let sizes = |graph: Graph| {
        let diameter = (0..graph.node_count() as u32)
            .flat_map(|node| paths::distances_from(&graph, node))
            .fold(0.0, f64::max);
        (graph.node_count(), graph.edges().len(), diameter)
    };
    assert_eq!(sizes(generators::tree(3, 4)), (121, 120, 8.0));
    assert_eq!(sizes(generators::periodic_grid(6, 9)), (54, 108, 7.0));
    assert_eq!(sizes(generators::polyhedron(Solid::Cube, 1)), (8, 12, 3.0));
    assert_eq!(sizes(generators::polyhedron(Solid::Icosahedron, 1)), (12, 30, 3.0));
    assert_eq!(sizes(generators::polyhedron(Solid::Dodecahedron, 8)), (230, 240, 40.0));
    let scattered = |seed| generators::random_geometric(Region::Sphere, 100, 7.0, seed);
    assert_eq!(scattered(1).edges().len(), 350);
    assert!(scattered(1) == scattered(1) && scattered(1) != scattered(2));
}
