//! The scheduling algorithms, and the coordinator that runs them.
//!
//! Internal to Zeroslack: this crate has no stable interface.
