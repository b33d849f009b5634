//! The scheduling algorithms, and the coordinator that runs them.
//!
//! A host builds one [`Coordinator`] and some [`Island`]s from a [`Request`], and carries orders and
//! reports between them, over threads, workers or neither. Nothing here reads a clock.
//!
//! Internal to Zeroslack: this crate has no stable interface.

mod coordinator;
mod engine;
mod island;
mod pace;
mod request;
mod settings;

pub use coordinator::{Coordinator, Milestone, solve_in_turn};
pub use island::{Island, Order, Report};
pub use request::{Refusal, Replan, Request};
pub use settings::{Algorithm, Rule, Scheme, Settings};
