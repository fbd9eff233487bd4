//! Puts traceroutes in order, whether all, some or none of them have a time.

use std::cmp::Ordering;

use crate::data::Sorting;
use crate::data::traceroutes::{Trace, Traceroutes};
use crate::formats::warnings::counted;

/// With this many timed traceroutes for each one without a time, their times are worth more than the others are.
const TIMED_MAJORITY: usize = 10;

/// Sorts the traces, of which those without a time have NaN, and says what was done about a mixture.
///
/// No trace is given another's time. Either those without one are skipped, or all get their rank in its place.
pub fn arrange(data: &mut Traceroutes) -> Option<String> {
    let all = std::mem::take(&mut data.traces);
    let mut timed: Vec<Trace> = all.iter().filter(|trace| !trace.time.is_nan()).cloned().collect();
    timed.order_by(|a, b| data.compare(a, b).then_with(|| compare_replies(data, a, b)));
    let (count, untimed) = (all.len(), all.len() - timed.len());
    data.is_timed = timed.len() >= TIMED_MAJORITY * untimed;
    if data.is_timed {
        data.traces = timed;
        return (untimed > 0).then(|| {
            forget_hosts(data, all.iter().filter(|trace| trace.time.is_nan()));
            let skipped = counted(untimed, "traceroute");
            format!(
                "skipped {skipped} without a time, since nearly all others have one: open them separately"
            )
        });
    }
    // Those with times fill their own places in the files, in order of time.
    let mut timed = timed.into_iter();
    for (trace, rank) in all.into_iter().zip(0..) {
        let trace = if trace.time.is_nan() { Some(trace) } else { timed.next() };
        data.traces.extend(trace.map(|trace| Trace { time: f64::from(rank), ..trace }));
    }
    (untimed < count).then(|| {
        let verb = if untimed == 1 { "has" } else { "have" };
        format!("{untimed} of the {count} traceroutes {verb} no time, so all go by their order and show none")
    })
}

/// Settles the order of two traces of one source and target at one time.
fn compare_replies(data: &Traceroutes, a: &Trace, b: &Trace) -> Ordering {
    let replies = |trace: &Trace| {
        let all = data.replies_of(trace).iter();
        all.map(|reply| (reply.hop, &data.hosts[reply.host as usize].id, reply.rtt_ms.to_bits()))
    };
    replies(a).cmp(replies(b)).then(a.hops.cmp(&b.hops))
}

/// Hosts that only skipped traces have heard do not count as answering, or as having a known system.
fn forget_hosts<'a>(data: &mut Traceroutes, skipped: impl Iterator<Item = &'a Trace>) {
    let mut is_forgotten = vec![false; data.hosts.len()];
    skipped
        .flat_map(|trace| data.replies_of(trace))
        .for_each(|reply| is_forgotten[reply.host as usize] = true);
    let kept = data.traces.iter().flat_map(|trace| data.replies_of(trace));
    kept.for_each(|reply| is_forgotten[reply.host as usize] = false);
    for (host, _) in data.hosts.iter_mut().zip(is_forgotten).filter(|(_, is_forgotten)| *is_forgotten) {
        (host.answers, host.asn) = (false, None);
    }
}
