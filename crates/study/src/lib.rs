//! Experiments: their runs, statistics and tables.
//!
//! An [`Outline`] and some [`Subject`]s make a [`Study`], whose tasks a host runs as it likes. Each
//! gives a [`Record`], and [`Results`] are worked out from records alone.
//!
//! Internal to Zeroslack: this crate has no stable interface.

mod figures;
mod outline;
mod paper;
mod published;
mod record;
mod report;
mod results;
mod statistics;
mod study;
mod subject;
mod table;

pub use outline::{Outline, Shard};
pub use record::{Journal, Key, Record};
pub use report::TableKind;
pub use results::{Cell, Column, Results, Row};
pub use study::{Study, Task};
pub use subject::Subject;
pub use table::{Markup, Table, amount, decimal, duration};
