//! Where the next sites should go: the additions that bring most demand within a budget of delay, or lower its mean most.
//!
//! [`PlanSettings`] resolve to a [`PlanQuestion`] about some data, with its demand and its candidates. A [`Planner`] has
//! the candidates' delays, and answers with a [`Plan`] from the [`solver`]. [`PlanResult`] describes that.
//! docs/planning.md describes the method.

mod candidates;
mod demand;
mod job;
mod plan;
mod planner;
mod question;
mod result;
mod settings;
pub mod solver;
mod stored;
mod summary;

pub use candidates::read_candidates;
pub use demand::{PlanDemand, demand_columns};
pub use job::start_plan;
pub use plan::{Assignment, Plan, PlanOutcome, PlanStep, PlannedSite, SiteRole};
pub use planner::Planner;
pub use question::PlanQuestion;
pub use result::PlanResult;
pub use settings::{Among, CandidateSite, DemandSource, PlanSettings};
pub use stored::StoredPlan;
pub use summary::{headline, summary};
