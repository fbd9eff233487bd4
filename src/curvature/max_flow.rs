//! Maximum flow from rows to columns of equal capacity, by Dinic's method on sets of bits.
//!
//! An allowed pair has no limit of its own. Columns that no flow touches cost a sixty-fourth of a step each,
//! which is what keeps the many edges of a hub cheap.

use std::ops::Range;

use super::neighbourhood::ColumnBlock;

/// The level of a row that the search has not reached, or from which no path goes on.
const UNREACHED: u32 = u32::MAX;

#[derive(Default)]
struct Row {
    unsent: u32,
    /// Its columns, within [`BipartiteFlow::allowed`].
    blocks: Range<usize>,
    /// How many columns lie on a shortest path to it from a row with something unsent.
    level: u32,
    /// The blocks before this one have no column with room.
    next_open: usize,
    /// The blocks before this one have no column that leads to the next level.
    next_onward: usize,
}

#[derive(Clone, Copy, Default)]
struct Column {
    received: u32,
    /// The first of its [`Flow`]s, or 0.
    head: u32,
}

/// What a row sends to a column, in that column's linked list. Index 0 ends a list.
#[derive(Clone, Copy, Default)]
struct Flow {
    row: u32,
    column: u32,
    amount: u32,
    next: u32,
}

/// A flow that grows as more pairs are allowed. Its memory is reused from problem to problem.
#[derive(Default)]
pub struct BipartiteFlow {
    rows: Vec<Row>,
    columns: Vec<Column>,
    capacity: u32,
    allowed: Vec<ColumnBlock>,
    flows: Vec<Flow>,
    total: u64,
    /// A bit for each column that has room.
    open: Vec<u64>,
    /// A bit for each full column that the last search reached.
    reached: Vec<u64>,
    /// The reached columns of each level, without the columns that have turned out to be dead ends.
    layers: Vec<u64>,
    queue: Vec<u32>,
    /// The flows that the path being built would take back, one for each level.
    path: Vec<u32>,
}

impl BipartiteFlow {
    /// Starts a problem with a row for each of `masses`, and no pair allowed.
    pub fn reset(&mut self, masses: impl Iterator<Item = u32>, columns: usize, capacity: u32) {
        for flow in self.flows.drain(..).skip(1) {
            self.columns[flow.column as usize] = Column::default();
        }
        self.flows.push(Flow::default());
        self.columns.resize(columns, Column::default());
        self.open.clear();
        self.open.resize(columns.div_ceil(64), u64::MAX);
        self.rows.clear();
        self.rows.extend(masses.map(|unsent| Row { unsent, ..Row::default() }));
        self.allowed.clear();
        (self.capacity, self.total) = (capacity, 0);
    }

    /// Sets the columns that a row may send to, which must include those that it already sends to.
    pub fn allow(&mut self, row: usize, columns: impl Iterator<Item = ColumnBlock>) {
        let start = self.allowed.len();
        self.allowed.extend(columns);
        self.rows[row].blocks = start..self.allowed.len();
    }

    /// Adds to the columns that a row may send to.
    pub fn allow_too(&mut self, row: usize, columns: impl Iterator<Item = ColumnBlock>) {
        let start = self.allowed.len();
        self.allowed.extend_from_within(self.rows[row].blocks.clone());
        self.allowed.extend(columns);
        self.rows[row].blocks = start..self.allowed.len();
    }

    /// Grows the flow until it reaches `goal` or can grow no more, and returns its size.
    pub fn maximise(&mut self, goal: u64) -> u64 {
        for row in &mut self.rows {
            row.next_open = row.blocks.start;
        }
        // Most of the flow needs no search.
        self.path.clear();
        for row in 0..self.rows.len() {
            while self.total < goal
                && self.rows[row].unsent > 0
                && let Some(column) = self.open_column(row)
            {
                self.augment(row, column);
            }
        }
        while self.total < goal && self.find_levels() {
            for root in 0..self.rows.len() {
                self.send_from(root, goal);
            }
        }
        self.total
    }

    /// After a flow that fell short: whether a row is on the source side of the minimum cut.
    pub fn is_reached(&self, row: usize) -> bool {
        self.rows[row].level != UNREACHED
    }

    /// After a flow that fell short: a bit for each column on the source side of the minimum cut.
    pub fn reached_columns(&self) -> &[u64] {
        &self.reached
    }

    /// Searches breadth first from the rows with something unsent. Says whether the flow can grow.
    fn find_levels(&mut self) -> bool {
        let words = self.open.len();
        self.reached.clear();
        self.reached.resize(words, 0);
        self.layers.clear();
        self.queue.clear();
        for (index, row) in (0..).zip(&mut self.rows) {
            row.next_onward = row.blocks.start;
            row.level = if row.unsent > 0 { 0 } else { UNREACHED };
            if row.unsent > 0 {
                self.queue.push(index);
            }
        }
        let (mut visited, mut can_grow) = (0, false);
        while let Some(&row) = self.queue.get(visited) {
            visited += 1;
            let (level, blocks) = (self.rows[row as usize].level, self.rows[row as usize].blocks.clone());
            let layer = level as usize * words;
            self.layers.resize(layer + words, 0);
            for block in &self.allowed[blocks] {
                let word = block.word as usize;
                can_grow |= block.bits & self.open[word] != 0;
                let bits = block.bits & !self.open[word] & !self.reached[word];
                self.reached[word] |= bits;
                self.layers[layer + word] |= bits;
                for column in (ColumnBlock { bits, ..*block }).columns() {
                    for (_, flow) in follow(&self.flows, self.columns[column as usize].head) {
                        let sender = &mut self.rows[flow.row as usize];
                        if flow.amount > 0 && sender.level == UNREACHED {
                            sender.level = level + 1;
                            self.queue.push(flow.row);
                        }
                    }
                }
            }
        }
        can_grow
    }

    /// Sends all it can from one row, depth first, along paths that go up a level at each step.
    fn send_from(&mut self, root: usize, goal: u64) {
        self.path.clear();
        while self.total < goal && self.rows[root].unsent > 0 {
            let row = self.tip(root);
            if let Some(column) = self.open_column(row) {
                self.augment(root, column);
            } else if let Some(flow) = self.onward_flow(row) {
                self.path.push(flow);
            } else {
                self.rows[row].level = UNREACHED;
                if self.path.pop().is_none() {
                    return;
                }
            }
        }
    }

    /// The row at which the path ends.
    fn tip(&self, root: usize) -> usize {
        self.path.last().map_or(root, |&flow| self.flows[flow as usize].row as usize)
    }

    fn open_column(&mut self, row: usize) -> Option<u32> {
        let row = &mut self.rows[row];
        first_among(&self.allowed[..row.blocks.end], &mut row.next_open, &self.open)
    }

    /// A flow that a row of the next level could give up, to make room for this row.
    fn onward_flow(&mut self, row: usize) -> Option<u32> {
        let (level, end) = (self.rows[row].level, self.rows[row].blocks.end);
        let layer = &mut self.layers[level as usize * self.open.len()..];
        loop {
            let column = first_among(&self.allowed[..end], &mut self.rows[row].next_onward, layer)?;
            let found = follow(&self.flows, self.columns[column as usize].head)
                .find(|(_, flow)| flow.amount > 0 && self.rows[flow.row as usize].level == level + 1);
            if let Some((index, _)) = found {
                return Some(index);
            }
            remove(layer, column);
        }
    }

    /// Sends as much as fits along the path and into `column`, then cuts the path at its first empty flow.
    fn augment(&mut self, root: usize, column: u32) {
        let room = self.capacity - self.columns[column as usize].received;
        let taken_back = self.path.iter().map(|&flow| self.flows[flow as usize].amount);
        let amount = taken_back.fold(room.min(self.rows[root].unsent), u32::min);
        self.rows[root].unsent -= amount;
        self.total += u64::from(amount);
        self.columns[column as usize].received += amount;
        if amount == room {
            remove(&mut self.open, column);
        }
        let mut sender = root as u32;
        for step in 0..self.path.len() {
            let flow = &mut self.flows[self.path[step] as usize];
            flow.amount -= amount;
            let Flow { row, column, .. } = *flow;
            self.add_flow(sender, column, amount);
            sender = row;
        }
        self.add_flow(sender, column, amount);
        if let Some(empty) = self.path.iter().position(|&flow| self.flows[flow as usize].amount == 0) {
            self.path.truncate(empty);
        }
    }

    fn add_flow(&mut self, row: u32, column: u32, amount: u32) {
        let head = &mut self.columns[column as usize].head;
        let existing = follow(&self.flows, *head).find(|(_, flow)| flow.row == row);
        if let Some((index, _)) = existing {
            self.flows[index as usize].amount += amount;
        } else {
            self.flows.push(Flow { row, column, amount, next: *head });
            *head = self.flows.len() as u32 - 1;
        }
    }
}

/// The first column of `blocks[*next..]` that is in `set`. Moves `next` past the blocks that have none.
fn first_among(blocks: &[ColumnBlock], next: &mut usize, set: &[u64]) -> Option<u32> {
    loop {
        let block = blocks.get(*next)?;
        let found = ColumnBlock { bits: block.bits & set[block.word as usize], ..*block }.columns().next();
        if found.is_some() {
            return found;
        }
        *next += 1;
    }
}

fn remove(set: &mut [u64], column: u32) {
    let ColumnBlock { word, bits } = ColumnBlock::of(column);
    set[word as usize] &= !bits;
}

/// The flows of a list, with their indices.
fn follow(flows: &[Flow], mut next: u32) -> impl Iterator<Item = (u32, Flow)> {
    std::iter::from_fn(move || {
        let found = (next != 0).then(|| (next, flows[next as usize]))?;
        next = found.1.next;
        Some(found)
    })
}
