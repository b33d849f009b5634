//! GA-CPG-GT and GA-R-GT of Kurdi (2019). They differ only in the inheritance matrix, and neither
//! has a local search. docs/paper.md lists the choices that the paper leaves open.

mod breeder;
mod engine;
mod evolution;
mod settings;
#[cfg(test)]
mod tests;

pub use breeder::{Birth, Breeder, Gene, Individual, Inheritance, Inversion};
pub(crate) use engine::{Engine, total_work};
pub use evolution::Evolution;
pub use settings::{GeneticSettings, Replacement, Selection};
