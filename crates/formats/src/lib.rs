//! Readers and writers of instances, documents and links.
//!
//! Internal to Zeroslack: this crate has no stable interface.
