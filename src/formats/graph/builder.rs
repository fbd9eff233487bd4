//! Builds a [`Network`] for any reader, and reports what was skipped, merged or added.

use super::{Ids, SparseColumns};
use crate::data::{Coordinates, Edge, Network, Outline, Position, Sorting, ValueType, repeated_pairs};
use crate::error::{Error, Result};
use crate::formats::text::natural_order;
use crate::formats::text::number::{self, GeographicAxis};
use crate::formats::warnings::{WarningKind, WarningLog, quote};
use crate::formats::{DecimalMark, limits};

const NO_END: WarningKind = WarningKind("skipped {} without a source or a target", "edge");
const NO_ID: WarningKind = WarningKind("skipped {} without an id", "node");
pub const BAD_WEIGHT: WarningKind = WarningKind("ignored {} that cannot be read as a number", "weight");
const DECLARED_AGAIN: WarningKind = WarningKind("merged {} into an earlier one with the same id", "node");
const UNDECLARED: WarningKind = WarningKind("added {} that only edges name", "node");
const SIMILAR_ID: WarningKind =
    WarningKind("kept {} apart from one whose id differs only by case, spaces or a full stop", "node");
const LOOP: WarningKind = WarningKind("analyses leave out {} from a node to itself", "edge");
const REPEAT: WarningKind =
    WarningKind("analyses merge {} into an earlier one between the same nodes", "edge");

/// A network under construction. Nodes are numbered by first mention until [`Self::finish`].
#[derive(Default)]
pub struct Builder {
    pub log: WarningLog,
    pub ids: Ids,
    pub node_values: SparseColumns,
    pub edge_values: SparseColumns,
    /// The attributes of the graph itself, which is item 0.
    pub graph_values: SparseColumns,
    pub coordinates: Coordinates,
    /// Whether to report nodes that only edges name.
    pub expects_declarations: bool,
    /// Whether each pair is stated from both sides, as in a matrix, so that repeats are not reported.
    pub is_mirrored: bool,
    pub is_distance_matrix: bool,
    pub(super) outlines: Vec<Outline>,
    pub(super) edges: Vec<Edge>,
    pub(super) edge_lines: Vec<u32>,
    pub(super) node_lines: Vec<u32>,
    declared: Vec<u32>,
    /// The order of the nodes that there were at [`Self::fix_order`].
    fixed_order: Option<Vec<u32>>,
    is_declared: Vec<bool>,
    labels: Vec<Option<String>>,
    positions: Vec<Option<Position>>,
    weights: Vec<f64>,
    pub(super) weight_type: Option<ValueType>,
    weight_name: Option<String>,
}

impl Builder {
    /// A builder for a format that declares its nodes, so that undeclared ones are reported.
    pub fn with_declarations(log: WarningLog) -> Self {
        Self { expects_declarations: true, ..Self::new(log) }
    }

    /// A builder for a format in which edges introduce their nodes.
    pub fn new(log: WarningLog) -> Self {
        Self { log, ..Self::default() }
    }

    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    pub fn geographic_position(&self, node: u32) -> Option<Position> {
        self.positions.get(node as usize)?.filter(|_| self.coordinates == Coordinates::Geographic)
    }

    /// The node with an id, which is added if it is new.
    #[inline]
    pub fn node(&mut self, id: &str, line: usize) -> Result<u32> {
        let node = self.ids.add(id);
        if node as usize == self.node_lines.len() {
            limits::NODES.check(self.ids.len())?;
            self.node_lines.push(line as u32);
            self.is_declared.push(false);
        }
        Ok(node)
    }

    /// Declares a node, unless its id is empty.
    pub fn declare(&mut self, id: &str, line: usize) -> Result<Option<u32>> {
        let id = id.trim();
        if id.is_empty() {
            self.log.count(NO_ID, line, "");
            return Ok(None);
        }
        let node = self.node(id, line)?;
        if self.mark_declared(node) {
            self.node_lines[node as usize] = line as u32;
        } else {
            self.log.count(DECLARED_AGAIN, line, id);
        }
        Ok(Some(node))
    }

    /// Gives a node the next index in the finished network, unless the order is fixed. Returns false if it was
    /// declared already.
    pub fn mark_declared(&mut self, node: u32) -> bool {
        let is_new = !std::mem::replace(&mut self.is_declared[node as usize], true);
        self.declared.extend(is_new.then_some(node));
        is_new
    }

    /// Keeps the nodes in their present order, on which layouts depend, whatever is declared later.
    pub fn fix_order(&mut self) {
        self.fixed_order = Some(self.order());
    }

    /// The declared nodes in the order of their declarations, and then the others by first mention. Nodes that were
    /// added after the order was fixed follow in the order of their ids.
    fn order(&self) -> Vec<u32> {
        let all = 0..self.ids.len() as u32;
        let Some(fixed) = &self.fixed_order else {
            let undeclared = all.filter(|&node| !self.is_declared[node as usize]);
            return self.declared.iter().copied().chain(undeclared).collect();
        };
        let mut later: Vec<u32> = all.skip(fixed.len()).collect();
        later.order_by(|&a, &b| natural_order(self.ids.name(a), self.ids.name(b)));
        [&fixed[..], &later].concat()
    }

    /// Declares the nodes 1, 2, … of a format that gives only their count.
    pub fn declare_numbered(&mut self, count: usize, line: usize) -> Result<()> {
        limits::NODES.check(count).map_err(|error| error.on_line(line))?;
        (1..=count).try_for_each(|id| self.declare(&id.to_string(), line).map(drop))
    }

    /// Adds an edge between two ids, unless one is empty.
    #[inline]
    pub fn edge(&mut self, [source, target]: [&str; 2], directed: bool, line: usize) -> Result<Option<u32>> {
        if source.is_empty() || target.is_empty() {
            self.log.count(NO_END, line, "");
            return Ok(None);
        }
        let ends = [self.node(source, line)?, self.node(target, line)?];
        self.link(ends, directed, line).map(Some)
    }

    /// Adds an edge between two nodes.
    #[inline]
    pub fn link(&mut self, [source, target]: [u32; 2], directed: bool, line: usize) -> Result<u32> {
        limits::EDGES.check(self.edges.len() + 1)?;
        self.edges.push(Edge { source, target, directed });
        self.edge_lines.push(line as u32);
        Ok(self.edges.len() as u32 - 1)
    }

    /// Directs every edge, for a format that may say so after its edges.
    pub fn direct_all(&mut self) {
        self.edges.iter_mut().for_each(|edge| edge.directed = true);
    }

    /// Directs the edges of a matrix, unless each has a mirror image of the same weight.
    pub fn direct_unless_symmetric(&mut self) {
        // Sums of a strong hash of each edge, read forward and backward, agree only if the two sets do.
        let mix = |value: u64| (value ^ value >> 31).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29);
        let hash = |a: u32, b: u32, weight: &f64| {
            mix(mix(mix(u64::from(a) << 32 | u64::from(b)) ^ weight.to_bits()))
        };
        let imbalance = self.edges.iter().zip(&self.weights).fold(0_u64, |sum, (edge, weight)| {
            sum.wrapping_add(hash(edge.source, edge.target, weight)).wrapping_sub(hash(
                edge.target,
                edge.source,
                weight,
            ))
        });
        if imbalance != 0 {
            self.direct_all();
        }
    }

    #[inline]
    pub fn set_weight(&mut self, edge: u32, weight: f64) {
        *slot(&mut self.weights, edge, f64::NAN) = weight;
    }

    /// Notes what the file calls the weights.
    pub fn name_weights(&mut self, name: &str) {
        self.weight_name =
            (!name.is_empty() && !name.eq_ignore_ascii_case("weight")).then(|| name.to_owned());
    }

    /// Sets a weight from a cell, which may have a unit or stand for no value.
    #[inline]
    pub fn read_weight(&mut self, edge: u32, cell: &str, mark: DecimalMark) {
        match number::quantity(cell, mark).filter(|(_, unit)| unit.is_empty() || number::is_unit(unit)) {
            Some((weight, _)) => {
                self.set_weight(edge, weight);
                if self.weight_type != Some(ValueType::Float) {
                    self.weight_type =
                        Some(if number::is_integer(cell) { ValueType::Integer } else { ValueType::Float });
                }
            }
            None if number::is_missing(cell) => {}
            None => self.log.count(BAD_WEIGHT, self.edge_lines[edge as usize] as usize, cell),
        }
    }

    pub fn set_label(&mut self, node: u32, label: &str) {
        if !label.is_empty() {
            *slot(&mut self.labels, node, None) = Some(label.to_owned());
        }
    }

    /// Sets the coordinate system of the positions to come, and drops earlier positions in another system.
    pub fn use_coordinates(&mut self, coordinates: Coordinates) {
        if std::mem::replace(&mut self.coordinates, coordinates) != coordinates {
            self.positions.clear();
        }
    }

    /// Sets a position from the cells for x and y, or longitude and latitude. False if one has no value.
    pub fn read_position(&mut self, node: u32, [x, y]: [&str; 2], mark: DecimalMark) -> Result<bool> {
        let Some(position) = self.parse_position([x, y], mark)? else { return Ok(false) };
        *slot(&mut self.positions, node, None) = Some(position);
        Ok(true)
    }

    /// The position that two cells give, unless either is missing.
    pub fn parse_position(&self, [x, y]: [&str; 2], mark: DecimalMark) -> Result<Option<Position>> {
        if number::is_missing(x) || number::is_missing(y) {
            return Ok(None);
        }
        let in_plane = |cell| {
            let number = number::quantity(cell, mark)
                .filter(|(number, unit)| number.is_finite() && (unit.is_empty() || number::is_unit(unit)));
            let refusal = || Error::new(format!("the coordinate {} is not a finite number", quote(cell)));
            number.map(|(number, _)| number).ok_or_else(refusal)
        };
        Ok(Some(match self.coordinates {
            Coordinates::Geographic => Position {
                y: number::degrees(y, GeographicAxis::Latitude)?,
                x: number::degrees(x, GeographicAxis::Longitude)?,
            },
            Coordinates::Plane => Position { x: in_plane(x)?, y: in_plane(y)? },
        }))
    }

    /// The network, with its nodes in [`Self::order`].
    pub fn finish(mut self) -> (Network, WarningLog) {
        self.report_loops_and_repeats();
        let order = self.order();
        if self.expects_declarations {
            for node in (0..self.ids.len() as u32).filter(|&node| !self.is_declared[node as usize]) {
                self.log.count(UNDECLARED, self.node_lines[node as usize] as usize, self.ids.name(node));
            }
        }
        let mut place = vec![0; order.len()];
        order.iter().zip(0..).for_each(|(&node, index)| place[node as usize] = index);
        if !order.is_sorted() {
            for edge in &mut self.edges {
                (edge.source, edge.target) = (place[edge.source as usize], place[edge.target as usize]);
            }
        }
        if !self.weights.is_empty() {
            self.weights.resize(self.edges.len(), f64::NAN);
        }
        let network = Network {
            ids: order.iter().map(|&node| self.ids.name(node).to_owned()).collect(),
            labels: reordered(self.labels, &order),
            coordinates: if self.positions.is_empty() { Coordinates::default() } else { self.coordinates },
            positions: reordered(self.positions, &order),
            node_attributes: self.node_values.finish(
                order.len(),
                &|node| place[node] as usize,
                &mut self.log,
            ),
            edge_attributes: self.edge_values.finish(self.edges.len(), &|edge| edge, &mut self.log),
            edges: self.edges,
            weights: self.weights,
            weight_type: self.weight_type,
            graph_attributes: self.graph_values.finish(1, &|graph| graph, &mut self.log),
            weight_name: self.weight_name,
            is_distance_matrix: self.is_distance_matrix,
            outlines: self.outlines,
            ..Network::default()
        };
        (network, self.log)
    }

    /// Warns of ids that differ only by letter case, spaces or a final full stop. They remain distinct nodes.
    pub fn report_similar_ids(&mut self) {
        let (mut seen, mut key) = (Ids::default(), String::new());
        for (id, &line) in self.ids.names().zip(&self.node_lines) {
            // Very short ids use letter case on purpose, and numbers have none.
            if id.len() > 2 && !id.bytes().all(|byte| byte.is_ascii_digit()) {
                key.clear();
                key.extend(
                    id.trim_end_matches('.').chars().filter(|&c| c != ' ').flat_map(char::to_lowercase),
                );
                if seen.len() > seen.add(&key) as usize {
                    self.log.count(SIMILAR_ID, line as usize, id);
                }
            }
        }
    }

    fn report_loops_and_repeats(&mut self) {
        for (edge, &line) in self.edges.iter().zip(&self.edge_lines).filter(|(e, _)| e.source == e.target) {
            self.log.count(LOOP, line as usize, self.ids.name(edge.source));
        }
        if self.is_mirrored {
            return;
        }
        let ends = |&Edge { source, target, directed }| {
            if directed || source < target { [source, target] } else { [target, source] }
        };
        for index in repeated_pairs(self.ids.len(), self.edges.iter().map(ends)) {
            self.log.count(REPEAT, self.edge_lines[index as usize] as usize, "");
        }
    }
}

/// An item's entry in a list that grows on demand.
#[inline]
fn slot<T: Clone>(list: &mut Vec<T>, item: u32, blank: T) -> &mut T {
    if list.len() <= item as usize {
        list.resize(item as usize + 1, blank);
    }
    &mut list[item as usize]
}

fn reordered<T>(mut values: Vec<Option<T>>, order: &[u32]) -> Vec<Option<T>> {
    if values.is_empty() {
        return values;
    }
    order.iter().map(|&node| values.get_mut(node as usize).and_then(Option::take)).collect()
}
