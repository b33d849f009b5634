//! The page's Web Workers.
//!
//! Internal to Zeroslack: this crate has no stable interface.
