//! Long work, done a slice at a time: the [`Stepper`] trait, and [`Task`], which makes one of `async` code.
//!
//! A task never waits for anything: `await` only marks where a slice may end. That spares the layout's nested
//! loops from being rewritten as state machines. Work is counted in nanoseconds of a desktop processor, as
//! estimated from sizes and never measured.

use std::cell::{Cell, OnceCell};
use std::future::poll_fn;
use std::pin::Pin;
use std::rc::Rc;
use std::task::{Context, Poll, Waker};

/// How far a [`Stepper`] has come.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Progress {
    /// An estimate of the finished fraction, from 0 to 1.
    Working(f64),
    /// The result is final.
    Done,
}

/// Work that advances in slices, so that the worker can stream previews and drop a stale job, and the
/// command can show progress.
///
/// A slice is a fixed amount of work, never of time, so that results do not depend on the machine. Its size
/// comes from an estimate of the cost, so its duration varies with the machine and the input. Not all work is
/// sliced: some analyses, such as the inference of routing events, run to their end in one call.
pub trait Stepper {
    /// Does one slice. Once it has returned [`Progress::Done`], it does nothing and returns that again.
    fn step(&mut self) -> Progress;

    /// Does all that remains.
    fn finish(&mut self) {
        while self.step() != Progress::Done {}
    }
}

/// The estimated work of a [`Task`]'s slice, in nanoseconds. A browser takes about twice as long.
pub const SLICE: usize = 4_000_000;

/// Through this, running code reports its work and its progress to its [`Task`].
pub struct Meter {
    spent: Cell<usize>,
    /// The overall progress at which the current part of the work starts and ends.
    range: Cell<(f64, f64)>,
    progress: Cell<f64>,
}

impl Default for Meter {
    fn default() -> Self {
        Self { spent: Cell::new(0), range: Cell::new((0.0, 1.0)), progress: Cell::new(0.0) }
    }
}

impl Meter {
    /// Counts work that has been done, and ends the slice when it is full.
    pub async fn spend(&self, work: usize) {
        self.spent.set(self.spent.get().saturating_add(work));
        poll_fn(|_| if self.spent.get() < SLICE { Poll::Ready(()) } else { Poll::Pending }).await;
    }

    /// Runs `work` as this fraction of what is left of the current part. The rest becomes the current part.
    pub async fn part<T>(&self, fraction: f64, work: impl Future<Output = T>) -> T {
        let (start, end) = self.range.get();
        let middle = start + fraction * (end - start);
        self.range.set((start, middle));
        let outcome = work.await;
        self.range.set((middle, end));
        self.set_progress(0.0);
        outcome
    }

    /// Reports the finished fraction of the current part. Progress never goes back.
    pub fn set_progress(&self, fraction: f64) {
        let (start, end) = self.range.get();
        self.progress.set(self.progress.get().max(start + fraction * (end - start)).min(1.0));
    }
}

/// Work in progress. Dropping it cancels the work.
pub struct Task {
    meter: Rc<Meter>,
    work: Option<Pin<Box<dyn Future<Output = ()>>>>,
}

impl Task {
    /// Nothing runs before the first step.
    pub fn new(work: impl AsyncFnOnce(&Meter) + 'static) -> Self {
        let meter = Rc::new(Meter::default());
        Self { meter: meter.clone(), work: Some(Box::pin(async move { work(&meter).await })) }
    }
}

impl Stepper for Task {
    fn step(&mut self) -> Progress {
        self.meter.spent.set(0);
        let mut context = Context::from_waker(Waker::noop());
        if self.work.as_mut().is_some_and(|work| work.as_mut().poll(&mut context).is_pending()) {
            return Progress::Working(self.meter.progress.get());
        }
        self.work = None;
        Progress::Done
    }
}

/// A value that a [`Task`] is computing.
pub struct Computation<T> {
    task: Task,
    value: Rc<OnceCell<Rc<T>>>,
}

impl<T: 'static> Computation<T> {
    /// Nothing runs before the first step.
    pub fn new(work: impl AsyncFnOnce(&Meter) -> T + 'static) -> Self {
        let value = Rc::new(OnceCell::new());
        let cell = value.clone();
        Self { task: Task::new(async move |meter| drop(cell.set(Rc::new(work(meter).await)))), value }
    }

    /// The value, once the work is done.
    pub fn value(&self) -> Option<&Rc<T>> {
        self.value.get()
    }
}

impl<T> Stepper for Computation<T> {
    fn step(&mut self) -> Progress {
        self.task.step()
    }
}

/// Returns a cell's value, running `work` to fill the cell if it is empty.
pub async fn get_or_compute<T>(cell: &OnceCell<T>, work: impl Future<Output = T>) -> &T {
    if let Some(known) = cell.get() {
        return known;
    }
    let value = work.await;
    cell.get_or_init(|| value)
}

/// Runs some work to completion, without yielding between slices.
pub fn block_on<T>(work: impl AsyncFnOnce(&Meter) -> T) -> T {
    let meter = Meter::default();
    let mut work = std::pin::pin!(work(&meter));
    loop {
        if let Poll::Ready(outcome) = work.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            return outcome;
        }
        meter.spent.set(0);
    }
}

/// How many items [`for_each`] can work on at once.
pub fn threads() -> usize {
    #[cfg(feature = "threads")]
    return rayon::current_num_threads();
    #[cfg(not(feature = "threads"))]
    1
}

/// Calls `job(index, item)` for each item, on several threads if the total `work` repays waking them.
#[cfg_attr(not(feature = "threads"), expect(unused_variables))]
pub fn for_each<T: Send>(items: &mut [T], work: usize, job: impl Fn(usize, &mut T) + Sync) {
    #[cfg(feature = "threads")]
    if work > 50_000 && items.len() > 1 && threads() > 1 {
        use rayon::prelude::*;
        return items.par_iter_mut().enumerate().for_each(|(index, item)| job(index, item));
    }
    items.iter_mut().enumerate().for_each(|(index, item)| job(index, item));
}
