//! The queries that a view's own panel sends it, and the values that go back. Only the view knows their types.

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::error::Error;

/// A value for the page, whose type only its view and that view's panel know.
pub type Payload = Box<dyn erased_serde::Serialize>;

pub fn payload(value: impl Serialize + 'static) -> Payload {
    Box::new(value)
}

#[derive(Clone, Copy)]
pub struct Query<'a> {
    /// An object whose `kind` says what is asked.
    pub json: &'a str,
    /// Seconds from any fixed start, for work that times itself. The standard clock does not run in a browser.
    pub clock: fn() -> f64,
}

impl Query<'_> {
    /// The query as one of an enum's, if it is one.
    pub fn parse<T: DeserializeOwned>(self) -> Option<T> {
        serde_json::from_str(self.json).ok()
    }

    /// The error for a query that a view does not know. A panel may still ask after its view has given way.
    pub fn refusal(self) -> Error {
        Error::new(format!("this view cannot answer the query {}", self.json))
    }
}
