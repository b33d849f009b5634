//! Gantt and convergence layout, hit testing, and the one SVG writer.
//!
//! Internal to Zeroslack: this crate has no stable interface.
