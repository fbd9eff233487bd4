//! The transportation problem, by the network simplex method, for few rows and any number of columns.
//!
//! A basis is a spanning tree of rows and columns. Only rows store a potential: a column's follows from its
//! parent's. A pivot therefore takes time in the number of rows alone, however many neighbours a hub has.
//!
//! All arithmetic is in whole numbers, and the tree stays strongly feasible (Cunningham, 1976): an arc without
//! flow always has its column as the child. So the method cannot cycle.

/// Row 0, which is its own parent.
const ROOT: usize = 0;

/// The minimum cost of moving the rows' masses onto the columns'.
///
/// Masses are above zero and have equal sums. `costs` holds one column after another, finite and not all zero.
/// The result is exact to about 10⁻¹⁴ of the whole mass times the greatest cost.
pub fn min_cost(rows: &[u64], columns: &[u64], costs: Vec<f64>) -> f64 {
    /// Gains below 2⁻⁴⁸ of the greatest cost are the rounding of sums of lengths, and not worth a pivot.
    const NOISE_BITS: u32 = 48;
    if rows.is_empty() {
        return 0.0;
    }
    // A potential is a sum of at most one difference of costs for each row, and must not overflow.
    let greatest = 1_i64 << (60 - rows.len().ilog2());
    let unit = costs.iter().copied().fold(0.0, f64::max) / greatest as f64;
    let costs = costs.into_iter().map(|cost| (cost / unit) as i64).collect();
    let mut tree = Tree::north_west_corner(rows, columns, costs);
    while let Some((row, column)) = tree.entering_arc(greatest >> NOISE_BITS) {
        tree.pivot(row, column);
    }
    let total: u128 = (1..tree.nodes.len())
        .map(|node| u128::from(tree.nodes[node].flow) * tree.nodes[node].cost as u128)
        .sum();
    total as f64 * unit
}

/// An order that makes the north-west corner rule a good start, and the optimum for two rows: each row in
/// turn takes the columns that it serves best, compared with the mean of the rows after it.
fn column_order(rows: &[u64], columns: &[u64], costs: &[i64]) -> Vec<usize> {
    // Each column, with the sum of its costs in the rows still to come.
    let mut order: Vec<(usize, i64)> =
        costs.chunks(rows.len()).map(|costs| costs.iter().sum()).enumerate().collect();
    let (mut taken, mut sent, mut received) = (0, 0, 0);
    let typical_mass = columns.iter().sum::<u64>() / columns.len() as u64;
    for (row, mass) in rows[..rows.len() - 1].iter().enumerate() {
        let cost = |column: usize| costs[column * rows.len() + row];
        let regret = |&(column, later): &(usize, i64)| cost(column) * (rows.len() - 1 - row) as i64 - later;
        for (column, later) in &mut order[taken..] {
            *later -= cost(*column);
        }
        sent += mass;
        while received < sent {
            // Only about as many as are needed are put in order.
            let rest = &mut order[taken..];
            let wanted = ((sent - received) / typical_mass).min(rest.len() as u64 - 1) as usize;
            rest.select_nth_unstable_by_key(wanted, regret).0.sort_unstable_by_key(regret);
            for &(column, _) in &rest[..=wanted] {
                if received < sent {
                    received += columns[column];
                    taken += 1;
                }
            }
        }
    }
    order.into_iter().map(|(column, _)| column).collect()
}

/// A row or a column, with the arc to its parent.
#[derive(Clone, Copy, Default)]
struct Node {
    parent: usize,
    flow: u64,
    cost: i64,
}

struct Tree {
    /// The rows, then the columns.
    nodes: Vec<Node>,
    costs: Vec<i64>,
    /// The dual variable of each row. On an arc of the tree, the potentials of row and column add up to the
    /// cost.
    potentials: Vec<i64>,
    /// For each row, the number of arcs up to the root; `None` while its potential is out of date.
    depths: Vec<Option<usize>>,
    /// The column at which the search for an entering arc goes on.
    next_column: usize,
    stack: Vec<usize>,
}

impl Tree {
    /// The north-west corner rule. When a row and a column run out together, the next column comes first.
    fn north_west_corner(rows: &[u64], columns: &[u64], costs: Vec<i64>) -> Self {
        let mut order = column_order(rows, columns, &costs).into_iter();
        let mut tree = Self {
            nodes: vec![Node::default(); rows.len() + columns.len()],
            costs,
            potentials: vec![0; rows.len()],
            depths: vec![None; rows.len()],
            next_column: 0,
            stack: Vec::new(),
        };
        let (mut row, mut column) = (ROOT, order.next().expect("the masses have equal sums"));
        let (mut unsent, mut room) = (rows[row], columns[column]);
        let (mut child, mut parent) = (rows.len() + column, row);
        loop {
            let flow = unsent.min(room);
            tree.nodes[child] = Node { parent, flow, cost: tree.costs[column * rows.len() + row] };
            (unsent, room) = (unsent - flow, room - flow);
            if room > 0 {
                row += 1;
                (unsent, child, parent) = (rows[row], row, rows.len() + column);
            } else if let Some(next) = order.next() {
                column = next;
                (room, child, parent) = (columns[column], rows.len() + column, row);
            } else {
                tree.update_potentials();
                return tree;
            }
        }
    }

    fn update_potentials(&mut self) {
        self.depths.fill(None);
        self.depths[ROOT] = Some(0);
        for mut above in 1..self.potentials.len() {
            while self.depths[above].is_none() {
                self.stack.push(above);
                above = self.nodes[self.nodes[above].parent].parent;
            }
            while let Some(row) = self.stack.pop() {
                let Node { parent, cost, .. } = self.nodes[row];
                self.potentials[row] = self.potentials[above] + cost - self.nodes[parent].cost;
                self.depths[row] = self.depths[above].map(|depth| depth + 2);
                above = row;
            }
        }
    }

    fn depth(&self, node: usize) -> usize {
        let is_column = node >= self.potentials.len();
        let row = if is_column { self.nodes[node].parent } else { node };
        self.depths[row].expect("prices are up to date") + usize::from(is_column)
    }

    /// The row and column that gain most for each unit, among the next few columns that gain over `noise`.
    fn entering_arc(&mut self, noise: i64) -> Option<(usize, usize)> {
        /// Pricing this many columns takes about as long as a pivot.
        const COLUMNS_PER_PIVOT: usize = 8;
        let rows = self.potentials.len();
        let columns = self.nodes.len() - rows;
        let (mut best, mut best_gain) = (None, noise);
        for priced in 1..=columns {
            let column = self.next_column;
            self.next_column = if column + 1 == columns { 0 } else { column + 1 };
            let Node { parent, cost, .. } = self.nodes[rows + column];
            let potential = cost - self.potentials[parent];
            for (row, (cost, row_potential)) in
                self.costs[column * rows..].iter().zip(&self.potentials).enumerate()
            {
                let gain = potential + row_potential - cost;
                if gain > best_gain {
                    (best, best_gain) = (Some((row, column)), gain);
                }
            }
            if best.is_some() && priced >= COLUMNS_PER_PIVOT {
                break;
            }
        }
        best
    }

    /// Brings an arc into the tree, and sends as much as possible round the cycle that it closes.
    fn pivot(&mut self, row: usize, column: usize) {
        let rows = self.potentials.len();
        let ends = [row, rows + column];
        // Going up from either end, the arcs that lose flow are those whose child is of that end's kind.
        let loses = |side: usize, node: usize| (node >= rows) == (side == 1);

        // Of the arcs that run dry, the first from the apex leaves, going down to the row and up from the column.
        let mut tips = ends;
        let mut leaving = [(u64::MAX, ROOT); 2];
        while tips[0] != tips[1] {
            let side = usize::from(self.depth(tips[1]) > self.depth(tips[0]));
            let Node { parent, flow, .. } = self.nodes[tips[side]];
            if loses(side, tips[side]) && (flow < leaving[side].0 || side == 0 && flow == leaving[side].0) {
                leaving[side] = (flow, tips[side]);
            }
            tips[side] = parent;
        }
        let cut_side = usize::from(leaving[1].0 < leaving[0].0);
        let (amount, cut) = leaving[cut_side];

        for (side, mut node) in ends.into_iter().enumerate() {
            while node != tips[side] {
                let Node { parent, flow, .. } = &mut self.nodes[node];
                *flow = if loses(side, node) { *flow - amount } else { *flow + amount };
                node = *parent;
            }
        }

        // The part that is cut off hangs from the new arc, so the arcs up to the cut turn round.
        let mut node = ends[cut_side];
        let mut arc =
            Node { parent: ends[1 - cut_side], flow: amount, cost: self.costs[column * rows + row] };
        loop {
            let old = std::mem::replace(&mut self.nodes[node], arc);
            if node == cut {
                break;
            }
            (arc, node) = (Node { parent: node, ..old }, old.parent);
        }
        self.update_potentials();
    }
}
