//! The Learn and Experiments views, loaded when first opened.
//!
//! Internal to Zeroslack: this crate has no stable interface.
