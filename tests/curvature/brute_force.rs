//! Curvature straight from its definition: Floyd-Warshall distances, and cheapest paths by Bellman-Ford.

use geodesica::data::Graph;

/// Less mass than this, or a smaller saving, is rounding.
const NOTHING: f64 = 1e-13;

/// The curvature of each edge at a fixed idleness.
pub fn curvatures(graph: &Graph, idleness: f64) -> Vec<f64> {
    let distances = all_distances(graph);
    let measure = |node: u32| {
        let share = (1.0 - idleness) / graph.neighbours(node).len() as f64;
        let spread = graph.neighbours(node).iter().map(|&next| (next as usize, share));
        spread.chain([(node as usize, idleness)]).unzip::<_, _, Vec<_>, Vec<_>>()
    };
    let curvature = |&[x, y]: &[u32; 2]| {
        let ((sources, supply), (sinks, demand)) = (measure(x), measure(y));
        let cost = transport(supply, demand, |source, sink| distances[sources[source]][sinks[sink]]);
        1.0 - cost / distances[x as usize][y as usize]
    };
    graph.edges().iter().map(curvature).collect()
}

fn all_distances(graph: &Graph) -> Vec<Vec<f64>> {
    let nodes = graph.node_count();
    let mut distances = vec![vec![f64::INFINITY; nodes]; nodes];
    for (edge, ends) in graph.edges().iter().enumerate() {
        let [a, b] = ends.map(|end| end as usize);
        let length = graph.lengths().map_or(1.0, |lengths| lengths[edge]);
        (distances[a][b], distances[b][a], distances[a][a], distances[b][b]) = (length, length, 0.0, 0.0);
    }
    for via in 0..nodes {
        let onward = distances[via].clone();
        for row in &mut distances {
            let first = row[via];
            for (distance, second) in row.iter_mut().zip(&onward) {
                *distance = distance.min(first + second);
            }
        }
    }
    distances
}

fn transport(mut supply: Vec<f64>, mut demand: Vec<f64>, cost: impl Fn(usize, usize) -> f64) -> f64 {
    let mut plan = vec![vec![0.0; demand.len()]; supply.len()];
    let mut total = 0.0;
    while let Some(goal) = demand.iter().position(|&mass| mass > NOTHING) {
        // The cheapest path to each source and sink, with the sink or source that it comes from.
        let start = |&mass: &f64| (if mass > 0.0 { 0.0 } else { f64::INFINITY }, None);
        let mut to_source: Vec<(f64, Option<usize>)> = supply.iter().map(start).collect();
        let mut to_sink = vec![(f64::INFINITY, 0); demand.len()];
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (source, here) in to_source.iter_mut().enumerate() {
                for (sink, there) in to_sink.iter_mut().enumerate() {
                    let cost = cost(source, sink);
                    if here.0 + cost < there.0 - NOTHING {
                        (*there, has_changed) = ((here.0 + cost, source), true);
                    }
                    if plan[source][sink] > 0.0 && there.0 - cost < here.0 - NOTHING {
                        (*here, has_changed) = ((there.0 - cost, Some(sink)), true);
                    }
                }
            }
        }
        let mut steps = vec![(to_sink[goal].1, goal, 1.0)];
        let mut source = to_sink[goal].1;
        let mut amount = demand[goal];
        while let Some(sink) = to_source[source].1 {
            amount = amount.min(plan[source][sink]);
            steps.extend([(source, sink, -1.0), (to_sink[sink].1, sink, 1.0)]);
            source = to_sink[sink].1;
        }
        amount = amount.min(supply[source]);
        supply[source] -= amount;
        demand[goal] -= amount;
        for (source, sink, sign) in steps {
            plan[source][sink] += sign * amount;
            total += sign * amount * cost(source, sink);
        }
    }
    total
}
