//! What a planner asks, reduced to numbers.

/// Clients, the sites that serve them now, and candidates for more. Each client uses its nearest site.
#[derive(Clone, Debug, Default)]
pub struct SitingProblem {
    /// The demand of each client: finite, not negative, and with a positive sum.
    pub weights: Vec<f64>,
    /// Each client's RTT to its nearest existing site, which is infinite if there is none.
    pub existing_ms: Vec<f64>,
    /// Finite RTTs, a row for each candidate: that of candidate `c` and client `i` is at `c * clients + i`.
    pub candidate_ms: Vec<f64>,
    /// With a budget, the best plan has the most weight within it, and among equals the least weighted mean RTT.
    /// Without one, it has the least weighted mean RTT.
    pub within_ms: Option<f64>,
}
