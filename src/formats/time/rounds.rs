//! Groups measurements that each have a time of their own into rounds, in which most are repeated once.

/// More rounds than this are joined into longer ones.
const MAX_ROUNDS: usize = 200;
/// The lengths that a round may have, in minutes: up to an hour, up to a day, up to a year.
const MINUTES: [u32; 20] =
    [1, 2, 3, 4, 5, 10, 15, 20, 30, 60, 120, 180, 240, 360, 720, 1440, 2880, 10_080, 43_200, 525_600];

/// The rounds of some measurements.
pub struct Rounds {
    /// When each round starts, ascending. For a single round, the median time.
    pub starts: Vec<f64>,
    /// The round of each measurement.
    pub of: Vec<u32>,
}

/// Each measurement is given as a key that repeats, such as a pair of places, and its Unix time.
///
/// A round has the least length that is no shorter than the median interval between repeats, gives from three
/// to [`MAX_ROUNDS`], and has half of the distinct keys on average. With no such length all is one round.
pub fn group(measurements: &[(u64, f64)], min_minutes: u32) -> Rounds {
    let mut sorted = measurements.to_vec();
    sorted.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    sorted.dedup();
    let repeats = sorted.windows(2).filter(|two| two[0].0 == two[1].0);
    let intervals = ascending(repeats.map(|two| two[1].1 - two[0].1));
    let times = ascending(sorted.iter().map(|&(_, time)| time));
    let keys = sorted.len() - intervals.len();
    let median_interval = intervals.get(intervals.len() / 2).filter(|_| 2 * intervals.len() >= keys);
    // Probes wait a little more or less than they are told to.
    let lengths = MINUTES.iter().filter(|&&minutes| minutes >= min_minutes).map(|&m| f64::from(60 * m));
    for length in lengths.filter(|length| median_interval.is_some_and(|interval| *length >= 0.9 * interval)) {
        let Some(starts) = starts(&times, length) else { continue };
        let round = |time: f64| starts.partition_point(|&start| start <= time).saturating_sub(1) as u32;
        let present = sorted.chunk_by(|a, b| a.0 == b.0 && round(a.1) == round(b.1)).count();
        if starts.len() > 2 && 2 * present >= keys * starts.len() {
            return Rounds { of: measurements.iter().map(|&(_, time)| round(time)).collect(), starts };
        }
    }
    Rounds {
        starts: times.get(times.len() / 2).into_iter().copied().collect(),
        of: vec![0; measurements.len()],
    }
}

fn ascending(values: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut values: Vec<f64> = values.collect();
    values.sort_unstable_by(f64::total_cmp);
    values
}

/// The starts of the rounds of one length that hold any of the ascending times, unless they are too many.
fn starts(times: &[f64], length: f64) -> Option<Vec<f64>> {
    let origin = origin(times, length);
    let start = |time: f64| origin + ((time - origin) / length).floor() * length;
    let rounds = times.chunk_by(|&a, &b| start(a) == start(b)).take(MAX_ROUNDS + 1);
    let mut rounds: Vec<(f64, usize)> = rounds.map(|round| (start(round[0]), round.len())).collect();
    if rounds.len() > MAX_ROUNDS {
        return None;
    }
    // A download's window cuts its first and last rounds short. They join their neighbours.
    let median_count = ascending(rounds.iter().map(|&(_, count)| count as f64))[rounds.len() / 2];
    let is_stub = |&(_, count): &(f64, usize)| 2.0 * (count as f64) < median_count;
    rounds.pop_if(|last| is_stub(last));
    let first = usize::from(is_stub(&rounds[0]));
    Some(rounds[first..].iter().map(|&(start, _)| start).collect())
}

/// Where rounds are cut: at the end of the longest gap that recurs in each, or else at the first time.
fn origin(times: &[f64], length: f64) -> f64 {
    const SLOTS: usize = 60;
    let mut earliest = [f64::INFINITY; SLOTS];
    for time in times {
        let phase = (time - times[0]) % length;
        let slot = &mut earliest[((phase / length * SLOTS as f64) as usize).min(SLOTS - 1)];
        *slot = slot.min(phase);
    }
    let gap_before = |slot: usize| {
        (1..SLOTS).take_while(|back| earliest[(slot + SLOTS - back) % SLOTS].is_infinite()).count()
    };
    let busy = (0..SLOTS).rev().filter(|&slot| earliest[slot].is_finite());
    let after_gap = busy.max_by_key(|&slot| gap_before(slot)).filter(|&slot| gap_before(slot) >= SLOTS / 10);
    times[0] + after_gap.map_or(0.0, |slot| earliest[slot])
}
