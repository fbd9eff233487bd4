//! Long work that ends in one value.

use std::cell::OnceCell;
use std::rc::Rc;

use rand::seq::SliceRandom;

use crate::embedding::random;
use crate::task::{Meter, Progress, SLICE, Stepper, Task, for_each, threads};

/// A [`Stepper`] with its outcome.
pub struct Work<T> {
    task: Task,
    outcome: Rc<OnceCell<T>>,
}

impl<T: 'static> Work<T> {
    pub(super) fn new(work: impl AsyncFnOnce(&Meter) -> T + 'static) -> Self {
        let outcome = Rc::new(OnceCell::new());
        let slot = outcome.clone();
        Self { task: Task::new(async move |meter| drop(slot.set(work(meter).await))), outcome }
    }

    /// `None` until the work is done.
    pub fn outcome(&self) -> Option<&T> {
        self.outcome.get()
    }

    /// Does all that remains.
    pub fn into_outcome(mut self) -> T {
        self.finish();
        Rc::into_inner(self.outcome).and_then(OnceCell::into_inner).expect("finished work has an outcome")
    }
}

impl<T> Stepper for Work<T> {
    fn step(&mut self) -> Progress {
        self.task.step()
    }
}

/// Runs a stepper as a stage of other work.
pub async fn follow(stepper: &mut impl Stepper, meter: &Meter) {
    while let Progress::Working(fraction) = stepper.step() {
        meter.set_progress(fraction);
        meter.spend(SLICE).await;
    }
}

/// Does a `job` of about `work` nanoseconds for each item, on all threads, and gathers the outcomes in order.
pub async fn each<I: Sync, R: Send>(
    items: &[I],
    work: usize,
    meter: &Meter,
    job: impl Fn(&I) -> R + Sync,
    mut gather: impl FnMut(R),
) {
    let (size, mut done) = ((SLICE / work.max(1)).clamp(1, 256) * threads(), 0);
    for batch in items.chunks(size) {
        let mut outcomes: Vec<Option<R>> = batch.iter().map(|_| None).collect();
        let work = work.saturating_mul(batch.len());
        for_each(&mut outcomes, work, |index, outcome| *outcome = Some(job(&batch[index])));
        outcomes.into_iter().flatten().for_each(&mut gather);
        done += batch.len();
        meter.set_progress(done as f64 / items.len() as f64);
        meter.spend(work).await;
    }
}

/// The nodes in a random order; or, where `work` for each would exceed a `budget`, as many as it allows.
pub fn sample(mut nodes: Vec<u32>, work: usize, budget: f64, seed: u32) -> Vec<u32> {
    /// A smaller sample would be too noisy, whatever this one costs.
    const MIN_SAMPLE: usize = 64;
    nodes.shuffle(&mut random(seed, 0));
    nodes.truncate(((budget / work as f64) as usize).max(MIN_SAMPLE));
    nodes
}
