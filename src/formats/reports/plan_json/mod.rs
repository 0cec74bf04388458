//! The answers to planning questions, as the API and the command line give them. Numbers have four decimals.

mod route;
mod supply;
mod views;

pub use route::RouteJson;
pub use supply::{FeedersJson, TerritoryJson};
pub use views::WorkingAnglesJson;
