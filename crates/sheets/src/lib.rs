//! Workbooks, archives and legacy encodings, to and from plain tables and text.
//!
//! Internal to Zeroslack: this crate has no stable interface.
