//! Disjoint sets of nodes, which are joined a pair at a time.

/// A union-find structure with path halving. It holds each node's parent, and a root is its own.
pub struct UnionFind(Vec<u32>);

impl UnionFind {
    /// Starts with each node in a set of its own.
    pub fn new(count: usize) -> Self {
        Self((0..count as u32).collect())
    }

    /// The root of a node's set.
    pub fn find(&mut self, mut node: u32) -> u32 {
        while self.0[node as usize] != node {
            self.0[node as usize] = self.0[self.0[node as usize] as usize];
            node = self.0[node as usize];
        }
        node
    }

    /// Merges the sets of two nodes, under the root of the second. Returns false if they were one set
    /// already.
    pub fn join(&mut self, ends: [u32; 2]) -> bool {
        let [a, b] = ends.map(|node| self.find(node));
        self.0[a as usize] = b;
        a != b
    }
}
