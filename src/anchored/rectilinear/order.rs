//! Finds values in open intervals that satisfy clauses about their order.

use super::{Obstacle, SearchEffort, Stop};

/// The constraint that the first variable is less than the second.
#[derive(Clone, Copy, PartialEq)]
pub struct Less(pub usize, pub usize);

/// One of the two must hold. They may be the same.
pub type Clause = [Less; 2];

/// Something to undo.
#[derive(Clone, Copy)]
enum Change {
    Arc(Less),
    Range(usize, [f64; 2]),
    /// A clause was found to hold.
    Met(usize),
}

/// An acyclic order of variables, with intervals as tight as it makes them. Such an order always has values.
#[derive(Clone)]
pub struct VariableOrder {
    ranges: Vec<[f64; 2]>,
    /// For each variable, those directly above it and those directly below.
    arcs: Vec<[Vec<usize>; 2]>,
    is_met: Vec<bool>,
    trail: Vec<Change>,
    /// The search that last reached each variable.
    seen: Vec<u64>,
    searches: u64,
}

impl VariableOrder {
    pub fn new(ranges: Vec<[f64; 2]>) -> Self {
        let (arcs, seen) = (vec![Default::default(); ranges.len()], vec![0; ranges.len()]);
        Self { ranges, arcs, is_met: Vec::new(), trail: Vec::new(), seen, searches: 0 }
    }

    /// A value for each variable.
    pub fn satisfy(mut self, clauses: &[Clause], effort: &mut SearchEffort) -> Result<Vec<f64>, Stop> {
        const IMPOSSIBLE: Stop = Stop::Blocked(Obstacle::Crossing);
        self.is_met = vec![false; clauses.len()];
        if !self.propagate(clauses, effort)? {
            return Err(IMPOSSIBLE);
        }
        let mut forced = self.clone();
        // For each choice: the length of the trail before it, and what holds if it is wrong.
        let mut choices: Vec<(usize, Less)> = Vec::new();
        while let Some(open) = self.is_met.iter().position(|is_met| !is_met) {
            effort.decisions += 1;
            let ([first @ Less(a, b), second], mark) = (clauses[open], self.trail.len());
            if self.assume(first, clauses, effort)? {
                choices.push((mark, Less(b, a)));
            } else if !self.assume(Less(b, a), clauses, effort)? {
                // A clause that fails without any choice fails whatever is chosen.
                let mark = forced.trail.len();
                if !forced.assume(first, clauses, effort)? && !forced.assume(second, clauses, effort)? {
                    return Err(IMPOSSIBLE);
                }
                forced.undo(mark);
                loop {
                    let (mark, opposite) = choices.pop().ok_or(IMPOSSIBLE)?;
                    effort.backtracks += 1;
                    self.undo(mark);
                    if self.assume(opposite, clauses, effort)? {
                        break;
                    }
                }
            }
        }
        Ok(self.values())
    }

    /// Adds an arc and all that follows from it, or changes nothing if that fails.
    fn assume(&mut self, less: Less, clauses: &[Clause], effort: &mut SearchEffort) -> Result<bool, Stop> {
        let mark = self.trail.len();
        let holds = self.allows(less, effort)? && {
            self.add(less, effort)?;
            self.propagate(clauses, effort)?
        };
        if !holds {
            self.undo(mark);
        }
        Ok(holds)
    }

    /// Unit propagation: adds the only possible literal of each clause that has one left. Fails if a clause has
    /// none.
    fn propagate(&mut self, clauses: &[Clause], effort: &mut SearchEffort) -> Result<bool, Stop> {
        loop {
            effort.spend(clauses.len() / 4)?;
            let mut has_added = false;
            for (index, &[first, second]) in clauses.iter().enumerate() {
                if self.is_met[index] {
                    continue;
                }
                if self.allows(Less(first.1, first.0), effort)?
                    && self.allows(Less(second.1, second.0), effort)?
                {
                    let only = match (
                        self.allows(first, effort)?,
                        first != second && self.allows(second, effort)?,
                    ) {
                        (true, true) => continue,
                        (true, false) => first,
                        (false, true) => second,
                        (false, false) => return Ok(false),
                    };
                    self.add(only, effort)?;
                    has_added = true;
                }
                self.is_met[index] = true;
                self.trail.push(Change::Met(index));
            }
            if !has_added {
                return Ok(true);
            }
        }
    }

    /// Whether the intervals leave room for an arc, and it closes no cycle.
    fn allows(&mut self, Less(lesser, greater): Less, effort: &mut SearchEffort) -> Result<bool, Stop> {
        let floor = self.ranges[lesser][0];
        if floor >= self.ranges[greater][1] {
            return Ok(false);
        }
        self.searches += 1;
        let mut stack = vec![greater];
        while let Some(variable) = stack.pop() {
            if variable == lesser {
                return Ok(false);
            }
            effort.spend(4 + self.arcs[variable][0].len())?;
            for &above in &self.arcs[variable][0] {
                if self.ranges[above][0] <= floor && self.seen[above] != self.searches {
                    self.seen[above] = self.searches;
                    stack.push(above);
                }
            }
        }
        Ok(true)
    }

    /// Adds an arc that is allowed, raising the floors above it and lowering the ceilings below.
    fn add(&mut self, less @ Less(lesser, greater): Less, effort: &mut SearchEffort) -> Result<(), Stop> {
        self.arcs[lesser][0].push(greater);
        self.arcs[greater][1].push(lesser);
        self.trail.push(Change::Arc(less));
        for (end, sign, from, to) in [(0, 1.0, lesser, greater), (1, -1.0, greater, lesser)] {
            let (bound, mut stack) = (self.ranges[from][end], vec![to]);
            while let Some(variable) = stack.pop() {
                effort.spend(1)?;
                if sign * self.ranges[variable][end] < sign * bound {
                    self.trail.push(Change::Range(variable, self.ranges[variable]));
                    self.ranges[variable][end] = bound;
                    stack.extend(&self.arcs[variable][end]);
                }
            }
        }
        Ok(())
    }

    fn undo(&mut self, mark: usize) {
        for change in self.trail.drain(mark..).rev() {
            match change {
                Change::Arc(Less(lesser, greater)) => {
                    self.arcs[lesser][0].pop();
                    self.arcs[greater][1].pop();
                }
                Change::Range(variable, range) => self.ranges[variable] = range,
                Change::Met(clause) => self.is_met[clause] = false,
            }
        }
    }

    /// Each variable goes above those below it, and leaves room for the longest chain above.
    fn values(&self) -> Vec<f64> {
        let count = self.ranges.len();
        let mut waiting: Vec<usize> = self.arcs.iter().map(|[above, _]| above.len()).collect();
        let mut downward: Vec<usize> = (0..count).filter(|&variable| waiting[variable] == 0).collect();
        let mut chains = vec![0.0_f64; count];
        for next in 0..count {
            let variable = downward[next];
            for &below in &self.arcs[variable][1] {
                chains[below] = chains[below].max(chains[variable] + 1.0);
                waiting[below] -= 1;
                downward.extend((waiting[below] == 0).then_some(below));
            }
        }
        let mut values = vec![0.0; count];
        for &variable in downward.iter().rev() {
            let [low, high] = self.ranges[variable];
            let floor = self.arcs[variable][1].iter().fold(low, |floor, &below| floor.max(values[below]));
            // Multiples of an irrational number never repeat, so no two variables take the same fraction.
            let fraction = 0.6 + 0.8 * ((variable + 1) as f64 * 0.618_033_988_749_895).fract();
            values[variable] = floor + (high - floor) * fraction / (chains[variable] + 2.0);
        }
        values
    }
}
