//! Disjoint sets of nodes, which are joined a pair at a time.

/// For each node, another of its group that is nearer to the group's leader.
pub struct UnionFind(Vec<u32>);

impl UnionFind {
    /// Each node by itself.
    pub fn new(count: usize) -> Self {
        Self((0..count as u32).collect())
    }

    /// The node that stands for a node's group.
    pub fn find(&mut self, mut node: u32) -> u32 {
        while self.0[node as usize] != node {
            self.0[node as usize] = self.0[self.0[node as usize] as usize];
            node = self.0[node as usize];
        }
        node
    }

    /// Makes one group of those of two nodes, and says whether they were two.
    pub fn join(&mut self, ends: [u32; 2]) -> bool {
        let [a, b] = ends.map(|node| self.find(node));
        self.0[a as usize] = b;
        a != b
    }
}
