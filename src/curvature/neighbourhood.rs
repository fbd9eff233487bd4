//! Which neighbours of one node, the centre, are one or two hops from any other node.
//!
//! The centre's neighbours are numbered in order and called columns. A set of them is a list of [`ColumnBlock`]s,
//! so that it is small when it is sparse and quick to combine when it is dense.

use std::ops::Range;

use crate::data::Graph;

/// How many blocks of two-hop sets are cached (16 MB) before the cache is cleared.
const MAX_CACHED_BLOCKS: usize = 1 << 20;

/// Some of the 64 columns from `64 · word` on.
#[derive(Clone, Copy)]
pub struct ColumnBlock {
    pub word: u32,
    pub bits: u64,
}

impl ColumnBlock {
    /// The block of a single column.
    pub fn of(column: u32) -> Self {
        Self { word: column / 64, bits: 1 << (column % 64) }
    }

    /// Its columns, in ascending order.
    pub fn columns(mut self) -> impl Iterator<Item = u32> {
        std::iter::from_fn(move || {
            let column = (self.bits != 0).then(|| self.word * 64 + self.bits.trailing_zeros());
            self.bits &= self.bits.wrapping_sub(1);
            column
        })
    }
}

/// A [`ColumnBlock`] in a linked list. Index 0 ends a list.
#[derive(Clone, Copy, Default)]
struct Link {
    bits: u64,
    word: u32,
    next: u32,
}

/// The neighbourhood of one centre at a time, in one graph.
#[derive(Default)]
pub struct Neighbourhood {
    centre: Option<u32>,
    /// For each node, the first link of its set of adjacent columns.
    heads: Vec<u32>,
    links: Vec<Link>,
    /// The nodes whose head is set.
    linked: Vec<u32>,
    /// For each node, its two-hop set within `cached`; empty when it is not known.
    spans: Vec<Range<u32>>,
    cached: Vec<ColumnBlock>,
    /// The nodes whose span is set.
    spanned: Vec<u32>,
    /// One word for every 64 columns, all zero between calls.
    union: Vec<u64>,
}

impl Neighbourhood {
    /// Moves to a centre, in time proportional to the degrees of its neighbours.
    pub fn centre_on(&mut self, graph: &Graph, centre: u32) {
        if self.centre.replace(centre) == Some(centre) {
            return;
        }
        self.heads.resize(graph.node_count(), 0);
        self.spans.resize(graph.node_count(), 0..0);
        self.union.resize(graph.neighbours(centre).len().div_ceil(64), 0);
        self.clear_two_hop_cache();
        for node in self.linked.drain(..) {
            self.heads[node as usize] = 0;
        }
        self.links.clear();
        self.links.push(Link { word: u32::MAX, ..Link::default() });
        for (column, &neighbour) in (0..).zip(graph.neighbours(centre)) {
            let ColumnBlock { word, bits } = ColumnBlock::of(column);
            for &node in graph.neighbours(neighbour) {
                let head = &mut self.heads[node as usize];
                if self.links[*head as usize].word == word {
                    self.links[*head as usize].bits |= bits;
                    continue;
                }
                if *head == 0 {
                    self.linked.push(node);
                }
                self.links.push(Link { bits, word, next: *head });
                *head = self.links.len() as u32 - 1;
            }
        }
    }

    /// The columns that are adjacent to a node.
    pub fn one_hop(&self, node: u32) -> impl Iterator<Item = ColumnBlock> {
        follow(&self.links, self.heads[node as usize])
    }

    /// The columns that share a neighbour with a node.
    pub fn two_hops(&mut self, graph: &Graph, node: u32) -> &[ColumnBlock] {
        if self.spans[node as usize].is_empty() {
            if self.cached.len() > MAX_CACHED_BLOCKS {
                self.clear_two_hop_cache();
            }
            let start = self.cached.len();
            for &between in graph.neighbours(node) {
                for ColumnBlock { word, bits } in follow(&self.links, self.heads[between as usize]) {
                    if self.union[word as usize] == 0 {
                        self.cached.push(ColumnBlock { word, bits: 0 });
                    }
                    self.union[word as usize] |= bits;
                }
            }
            for block in &mut self.cached[start..] {
                block.bits = std::mem::take(&mut self.union[block.word as usize]);
            }
            self.spans[node as usize] = start as u32..self.cached.len() as u32;
            self.spanned.push(node);
        }
        let span = &self.spans[node as usize];
        &self.cached[span.start as usize..span.end as usize]
    }

    fn clear_two_hop_cache(&mut self) {
        for node in self.spanned.drain(..) {
            self.spans[node as usize] = 0..0;
        }
        self.cached.clear();
    }
}

fn follow(links: &[Link], mut next: u32) -> impl Iterator<Item = ColumnBlock> {
    std::iter::from_fn(move || {
        let link = (next != 0).then(|| links[next as usize])?;
        next = link.next;
        Some(ColumnBlock { word: link.word, bits: link.bits })
    })
}
