//! Facility location, against brute force and closed forms.

use geodesica::planning::solver::{Siting, SitingProblem};
use geodesica::task::{Computation, Progress, Stepper, block_on};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

fn solve(problem: &SitingProblem, count: usize) -> Siting {
    block_on(async |meter| problem.solve(count, meter).await)
}

fn curve(problem: &SitingProblem, exact_to: usize, count: usize) -> Vec<Siting> {
    block_on(async |meter| problem.curve(exact_to, count, meter).await)
}

/// Clients of weight 1 and candidates on a line, where the RTT is the distance, with no existing site.
fn on_a_line(clients: &[f64], candidates: &[f64], within_ms: Option<f64>) -> SitingProblem {
    SitingProblem {
        weights: vec![1.0; clients.len()],
        existing_ms: vec![f64::INFINITY; clients.len()],
        candidate_ms: candidates.iter().flat_map(|a| clients.iter().map(move |b| (a - b).abs())).collect(),
        within_ms,
    }
}

/// The seed picks the kind of RTTs, of weights and of budget, and whether a site exists. Two kinds abound in ties.
fn random_problem(seed: u64, clients: usize, candidates: usize) -> SitingProblem {
    let mut random = Pcg64Mcg::seed_from_u64(seed);
    let [delays, demand, budget, existing] = [4, 4, 4, 2].map(|kinds| random.random_range(0..kinds));
    let points: Vec<[f64; 2]> = (0..clients + candidates + 1).map(|_| random.random()).collect();
    let mut row = |site: usize| -> Vec<f64> {
        let ([x, y], clients) = (points[clients + site], &points[..clients]);
        let rtt_ms = |client: &[f64; 2]| match (delays, 100.0 * (client[0] - x).hypot(client[1] - y)) {
            (0, ms) => ms,
            (1, ms) => 20.0 * (ms / 20.0).round(),
            (2, _) => random.random_range(1.0..200.0),
            _ => 20.0 * f64::from(random.random_range(1..5)),
        };
        clients.iter().map(rtt_ms).collect()
    };
    let candidate_ms = (0..candidates).flat_map(&mut row).collect();
    let existing_ms = if existing == 0 { vec![f64::INFINITY; clients] } else { row(candidates) };
    let weight = |client: usize| match demand {
        0 => 1.0,
        1 => f64::from(random.random_range(0..3) + u8::from(client == 0)),
        2 => 0.1 * f64::from(random.random_range(1..4)),
        _ => random.random_range(5.0..17.0_f64).exp(),
    };
    let within_ms = [None, Some(20.0), Some(40.0), Some(70.0)][budget];
    SitingProblem { weights: (0..clients).map(weight).collect(), existing_ms, candidate_ms, within_ms }
}

fn lowered(problem: &SitingProblem, served_ms: &[f64], site: usize) -> Vec<f64> {
    served_ms.iter().zip(&problem.candidate_ms[site * served_ms.len()..]).map(|(a, b)| a.min(*b)).collect()
}

/// The covered fraction and the mean RTT.
fn figures(problem: &SitingProblem, served_ms: &[f64]) -> [f64; 2] {
    let (mut total, mut covered, mut sum_ms) = (0.0, 0.0, 0.0);
    for (&weight, &ms) in problem.weights.iter().zip(served_ms).filter(|(weight, _)| **weight > 0.0) {
        (total, sum_ms) = (total + weight, sum_ms + weight * ms);
        covered += if problem.within_ms.is_none_or(|budget| ms <= budget) { weight } else { 0.0 };
    }
    [covered / total, sum_ms / total]
}

fn figures_of(problem: &SitingProblem, sites: &[u32]) -> [f64; 2] {
    let add = |served_ms: Vec<f64>, &site: &u32| lowered(problem, &served_ms, site as usize);
    figures(problem, &sites.iter().fold(problem.existing_ms.clone(), add))
}

fn is_better(a: [f64; 2], b: [f64; 2]) -> bool {
    if (a[0] - b[0]).abs() > 1e-9 { a[0] > b[0] } else { a[1] < b[1] - 1e-7 }
}

/// The best figures with `count` more of the candidates below `end`.
fn brute_force(problem: &SitingProblem, served_ms: &[f64], count: usize, end: usize) -> [f64; 2] {
    if count == 0 {
        return figures(problem, served_ms);
    }
    let with = |site: usize| brute_force(problem, &lowered(problem, served_ms, site), count - 1, site);
    (count - 1..end)
        .map(with)
        .reduce(|best, other| if is_better(other, best) { other } else { best })
        .unwrap()
}

fn assert_equals_brute_force(seed: u64, clients: usize, candidates: usize, count: usize) {
    let problem = random_problem(seed, clients, candidates);
    for (size, plan) in curve(&problem, count, count).iter().enumerate() {
        let mut sites = plan.added.clone();
        sites.sort_unstable();
        sites.dedup();
        assert_eq!(
            (sites.len(), plan.added.len()),
            (size.min(candidates), size.min(candidates)),
            "seed {seed}"
        );
        let best = brute_force(&problem, &problem.existing_ms, sites.len(), candidates);
        assert_eq!([plan.covered, plan.mean_ms], figures_of(&problem, &sites), "seed {seed}");
        assert!(!is_better(best, [plan.covered, plan.mean_ms]), "seed {seed}: {plan:?} against {best:?}");
        assert!(plan.is_optimal, "seed {seed}: {plan:?}");
    }
}

#[test]
fn small_plans_equal_brute_force() {
    for seed in 0..1500 {
        assert_equals_brute_force(seed, 1 + seed as usize % 37, 1 + seed as usize % 16, 6);
    }
}

#[test]
fn up_to_three_additions_among_100_equal_brute_force() {
    (0..24).for_each(|seed| assert_equals_brute_force(seed, 100, 100, 3));
}

#[test]
fn equal_groups_on_a_line_are_served_from_their_middles() {
    let places: Vec<f64> = (0..110).map(f64::from).collect();
    for within_ms in [None, Some(5.0)] {
        let mut plan = solve(&on_a_line(&places, &places, within_ms), 10);
        plan.added.sort_unstable();
        assert_eq!(plan.added, Vec::from_iter((5..110).step_by(11)));
        assert_eq!((plan.covered, plan.mean_ms), (1.0, 30.0 / 11.0));
    }
}

#[test]
fn the_best_single_site_is_given_up_where_greed_fails() {
    // The middle candidate covers four clients, and with either other one five. Those two cover all six.
    let problem = on_a_line(&[-5.0, -2.0, -1.0, 1.0, 2.0, 5.0], &[0.0, -3.0, 3.0], Some(2.0));
    assert_eq!(solve(&problem, 1).added, [0]);
    assert_eq!(
        solve(&problem, 2),
        Siting { added: vec![1, 2], covered: 1.0, mean_ms: 5.0 / 3.0, is_optimal: true }
    );
}

#[test]
fn coverage_comes_before_the_mean_however_little_it_gains() {
    let mut problem = on_a_line(&[0.0, 20.0, 1000.0], &[0.0, 10.0, 1000.0], Some(10.0));
    problem.weights = vec![1e8, 1.0, 1e8];
    assert_eq!(solve(&problem, 2).added, [1, 2]);
    problem.within_ms = None;
    assert_eq!(solve(&problem, 2).added, [0, 2]);
}

#[test]
fn the_most_useful_site_comes_first() {
    for seed in 0..40 {
        let problem = random_problem(seed, 40, 30);
        let added = solve(&problem, 6).added;
        for (first, later) in (0..6).flat_map(|first| (first..6).map(move |later| (first, later))) {
            let with = |next: usize| figures_of(&problem, &[&added[..first], &[added[next]]].concat());
            assert!(!is_better(with(later), with(first)), "seed {seed}");
        }
    }
}

#[test]
fn of_equal_candidates_the_lower_is_taken() {
    for seed in 0..60 {
        let mut problem = random_problem(seed, 30, 20);
        problem.candidate_ms.extend_from_within(..);
        let added = solve(&problem, 4).added;
        assert!(
            added.iter().all(|&site| site < 20 || added.contains(&(site - 20))),
            "seed {seed}: {added:?}"
        );
    }
    assert_eq!(solve(&on_a_line(&[0.0], &[1.0; 9], None), 3).added, [0, 1, 2]);
}

#[test]
fn the_curve_never_falls_and_agrees_with_each_plan() {
    for seed in 0..6 {
        let problem = random_problem(seed, 120, 150);
        let plans = curve(&problem, 7, 12);
        assert_eq!(Vec::from_iter(plans.iter().map(|plan| plan.added.len())), Vec::from_iter(0..=12));
        for pair in plans.windows(2) {
            assert!(!is_better([pair[0].covered, pair[0].mean_ms], [pair[1].covered, pair[1].mean_ms]));
        }
        for count in [0, 1, 4, 7] {
            assert_eq!(plans[count], solve(&problem, count), "seed {seed}");
        }
    }
}

#[test]
fn with_nobody_within_the_budget_the_mean_decides() {
    let mut problem = random_problem(3, 50, 40);
    problem.candidate_ms.iter_mut().chain(&mut problem.existing_ms).for_each(|ms| *ms += 1.0);
    let [unmet, free] =
        [Some(0.5), None].map(|within_ms| solve(&SitingProblem { within_ms, ..problem.clone() }, 3));
    assert_eq!((unmet.covered, unmet.mean_ms), (0.0, free.mean_ms));
}

#[test]
fn there_may_be_no_additions_no_candidates_or_too_few() {
    let mut problem = on_a_line(&[0.0, 4.0, 9.0], &[9.0, 3.0], Some(1.0));
    problem.weights[2] = 0.0;
    let nothing = Siting { added: vec![], covered: 0.0, mean_ms: f64::INFINITY, is_optimal: true };
    assert_eq!(solve(&problem, 0), nothing);
    let all = Siting { added: vec![1, 0], covered: 0.5, mean_ms: 2.0, is_optimal: true };
    assert_eq!(solve(&problem, usize::MAX), all);
    assert_eq!(curve(&problem, 3, 4)[2..], [all.clone(), all.clone(), all]);

    (problem.candidate_ms, problem.existing_ms) = (Vec::new(), vec![1.0, 5.0, 7.0]);
    let as_before = Siting { added: vec![], covered: 0.5, mean_ms: 3.0, is_optimal: true };
    assert_eq!(curve(&problem, 1, 1), [solve(&problem, 3), as_before]);
}

#[test]
fn a_hard_problem_is_sliced_and_stops_at_its_limit_unproven() {
    let mut random = Pcg64Mcg::seed_from_u64(1);
    let mut problem = on_a_line(&[0.0; 200], &[0.0; 200], None);
    problem.candidate_ms.fill_with(|| random.random_range(1.0..200.0));
    let at_once = solve(&problem, 12);
    let mut sliced = Computation::new(async move |meter| problem.solve(12, meter).await);
    let slices = std::iter::repeat_with(|| sliced.step()).take_while(|&step| step != Progress::Done).count();
    assert!((3..20).contains(&slices), "{slices}");
    assert_eq!(**sliced.value().unwrap(), at_once);
    assert!(!at_once.is_optimal);
}
