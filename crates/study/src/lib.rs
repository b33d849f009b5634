//! Experiments: their runs, statistics and tables.
//!
//! Internal to Zeroslack: this crate has no stable interface.
