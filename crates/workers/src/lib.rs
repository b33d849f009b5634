//! The page's Web Workers. Each binary exports `answer`, which public/worker.js calls per message.
//!
//! Internal to Zeroslack: this crate has no stable interface.

pub mod files;
mod qr_code;
