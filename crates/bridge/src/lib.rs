//! The messages between the page and its workers, and the page's end of them.
//!
//! Internal to Zeroslack: this crate has no stable interface.
