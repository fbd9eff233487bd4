//! The order of the clusters round the target, by planarisation with a PQ-tree (§3.7).
//!
//! Each cluster hangs from its busiest inner neighbour, which makes a spanning tree. Every other edge is a leaf
//! of its inner end, and crosses nothing if that leaf lies beside the leaves of its outer end. The PQ-tree takes
//! these constraints from the busiest edge down, and skips those that it cannot meet.

use std::cmp::Reverse;

use pq_tree::PQTree;

use crate::data::Sorting;

/// Each constraint copies the tree, so only this many of the busiest edges get one. The barycentres order the rest.
const MAX_CONSTRAINTS: usize = 400;
const BARYCENTRE_PASSES: usize = 8;

/// An edge that is not in the tree.
#[derive(Clone, Copy, Debug)]
pub struct Chord {
    /// The inner and the outer end.
    pub ends: [u32; 2],
    /// How many traceroutes take it.
    pub count: u32,
    /// Whether it crosses no other edge in this order.
    pub is_planar: bool,
}

/// An ordered tree. Its nodes are the vertices, with the root first, and then a leaf for each chord.
#[derive(Clone, Debug)]
pub struct OrderedTree {
    /// Each node's children, in order round the root.
    pub children: Vec<Vec<u32>>,
    /// The chords, the busiest first.
    pub chords: Vec<Chord>,
}

impl OrderedTree {
    /// From each vertex's outer neighbours, with the weights of the edges. All can be reached from vertex 0.
    pub fn new(outward: &[Vec<(u32, u32)>]) -> Self {
        let edges = outward.iter().zip(0..).flat_map(|(edges, inner)| {
            edges.iter().map(move |&(outer, count)| Chord { ends: [inner, outer], count, is_planar: false })
        });
        let mut chords: Vec<Chord> = edges.collect();
        chords.order_by_key(|chord| Reverse(chord.count));
        let (mut children, mut is_hung) = (vec![Vec::new(); outward.len()], vec![false; outward.len()]);
        chords.retain(|&Chord { ends: [inner, outer], .. }| {
            let was_hung = std::mem::replace(&mut is_hung[outer as usize], true);
            children[inner as usize].extend((!was_hung).then_some(outer));
            was_hung
        });
        for chord in &chords {
            let leaf = children.len() as u32;
            children[chord.ends[0] as usize].push(leaf);
            children.push(Vec::new());
        }
        let mut tree = Self { children, chords };
        (0..BARYCENTRE_PASSES).for_each(|_| tree.draw_together());
        tree.planarise();
        tree
    }

    /// The leaf of a chord, by the chord's index.
    pub fn leaf_of(&self, chord: usize) -> usize {
        self.children.len() - self.chords.len() + chord
    }

    /// All nodes, each before its children and those in their order.
    pub fn preorder(&self) -> Vec<u32> {
        let (mut order, mut stack) = (Vec::new(), vec![0]);
        while let Some(node) = stack.pop() {
            order.push(node);
            stack.extend(self.children[node as usize].iter().rev());
        }
        order
    }

    /// For each node, the range of its leaves in the order of all leaves.
    pub fn spans(&self) -> Vec<std::ops::Range<u32>> {
        let (order, mut spans, mut leaves) = (self.preorder(), vec![0..0; self.children.len()], 0);
        for &node in &order {
            let start = leaves;
            leaves += u32::from(self.children[node as usize].is_empty());
            spans[node as usize] = start..leaves;
        }
        for &node in order.iter().rev() {
            if let Some(&last) = self.children[node as usize].last() {
                spans[node as usize].end = spans[last as usize].end;
            }
        }
        spans
    }

    /// Sorts each node's children by the barycentre of the positions that their subtrees want, as `(sum, weight)`.
    fn sort_by_mean(&mut self, mut barycentres: Vec<(f64, f64)>) {
        for node in self.preorder().into_iter().rev() {
            let mean = |child: &u32| barycentres[*child as usize].0 / barycentres[*child as usize].1;
            self.children[node as usize].order_by(|a, b| mean(a).total_cmp(&mean(b)));
            for &child in &self.children[node as usize] {
                let ((sum, weight), own) = (barycentres[child as usize], &mut barycentres[node as usize]);
                *own = (own.0 + sum, own.1 + weight);
            }
        }
    }

    /// Moves the two ends of each chord towards each other, for the choices that the PQ-tree leaves free.
    fn draw_together(&mut self) {
        let positions: Vec<f64> = self.spans().iter().map(|span| f64::from(span.start + span.end)).collect();
        let mut barycentres: Vec<(f64, f64)> =
            positions.iter().map(|&position| (1e-3 * position, 1e-3)).collect();
        for (index, chord) in self.chords.iter().enumerate() {
            let (ends, weight) =
                ([self.leaf_of(index), chord.ends[1] as usize], f64::from(chord.count).sqrt());
            let middle = positions[ends[0]].midpoint(positions[ends[1]]);
            for end in ends {
                barycentres[end] = (
                    barycentres[end].0 + weight * (0.9 * middle + 0.1 * positions[end]),
                    barycentres[end].1 + weight,
                );
            }
        }
        self.sort_by_mean(barycentres);
    }

    fn planarise(&mut self) {
        let spans = self.spans();
        let leaves = |node: usize| spans[node].clone().collect::<Vec<u32>>();
        let Some(mut tree) = PQTree::from_leaves(&leaves(0)).ok().filter(|_| !self.chords.is_empty()) else {
            return;
        };
        for node in (1..self.children.len()).filter(|&node| self.children[node].len() > 1) {
            let Ok(reduced) = tree.reduction(&leaves(node)) else { return };
            tree = reduced;
        }
        // The leaves of the chords that already lie beside each vertex.
        let mut beside: Vec<Vec<u32>> = vec![Vec::new(); self.children.len()];
        for index in 0..self.chords.len().min(MAX_CONSTRAINTS) {
            let (leaf, outer) = (spans[self.leaf_of(index)].start, self.chords[index].ends[1] as usize);
            if let Ok(reduced) =
                tree.clone().reduction(&[&leaves(outer)[..], &beside[outer], &[leaf]].concat())
            {
                (tree, self.chords[index].is_planar) = (reduced, true);
                beside[outer].push(leaf);
            }
        }
        tree.sort_lexicographically();
        let mut positions = vec![0.0; spans[0].len()];
        tree.frontier()
            .into_iter()
            .zip(0..)
            .for_each(|(leaf, position)| positions[leaf as usize] = f64::from(position));
        let barycentres = (self.children.iter().zip(&spans)).map(|(children, span)| {
            if children.is_empty() { (positions[span.start as usize], 1.0) } else { (0.0, 0.0) }
        });
        self.sort_by_mean(barycentres.collect());
    }
}
