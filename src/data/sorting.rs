//! Stable sorts that share one body, for code that is not hot.
//!
//! Each use of the standard library's sort compiles to kilobytes of its own, which the browser must download.

use std::cmp::Ordering;

/// Equivalents of the slice's `sort_by` and `sort_by_key`, about half as fast.
pub trait Sorting<T> {
    fn order_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    fn order_by_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        self.order_by(|a, b| key(a).cmp(&key(b)));
    }
}

impl<T> Sorting<T> for [T] {
    fn order_by(&mut self, mut compare: impl FnMut(&T, &T) -> Ordering) {
        let swaps = swaps(self.len(), &mut |a, b| compare(&self[a], &self[b]));
        swaps.into_iter().enumerate().for_each(|(place, other)| self.swap(place, other));
    }
}

/// What to swap with each place in turn.
#[inline(never)]
fn swaps(count: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> Vec<usize> {
    let mut wanted: Vec<usize> = (0..count).collect();
    wanted.sort_by(|&a, &b| compare(a, b));
    // Where each item is now, and which is at each place.
    let (mut places, mut items): (Vec<usize>, Vec<usize>) = ((0..count).collect(), (0..count).collect());
    for (place, item) in wanted.iter_mut().enumerate() {
        *item = places[*item];
        (places[items[place]], items[*item]) = (*item, items[place]);
    }
    wanted
}

#[test]
fn it_sorts_as_the_standard_library_does() {
    for count in 0..60_u32 {
        let mut ours: Vec<(u32, u32)> = (0..count).map(|at| ((at * at * 31 + count) % 11, at)).collect();
        let mut theirs = ours.clone();
        ours.order_by_key(|item| item.0);
        theirs.sort_by_key(|item| item.0);
        assert_eq!(ours, theirs);
    }
}
