//! The search's parameters, which follow from the shop's size and the budget.

use super::MemeticSettings;

/// At this size and this work of all islands together, the next two values were measured best.
const USUAL_OPERATIONS: f64 = 500.0;
const USUAL_WORK: f64 = 3e6;
const USUAL_POPULATION: f64 = 13.0;
const USUAL_PATIENCE: f64 = 2500.0;

const MAX_POPULATION: f64 = 64.0;
/// Population times operations, at eight bytes each.
const MAX_GENES: usize = 4_000_000;
/// However long its searches go on gaining, a run has this many for each member.
const MIN_GENERATIONS: f64 = 8.0;
/// Members start this share of their first mean distance apart.
const FIRST_SPACING: f64 = 0.5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Tuning {
    pub(super) population: usize,
    /// A tabu search ends after this many iterations without gain,
    pub(super) patience: u64,
    /// or this many in all.
    pub(super) longest_search: u64,
    /// The least distance between members, as a share of their first mean distance.
    pub(super) spacing: f64,
    /// The share of the budget that is spent.
    pub(super) progress: f64,
}

impl Tuning {
    /// `work` is the whole budget of all islands.
    pub(super) fn new(
        settings: &MemeticSettings,
        operations: usize,
        work: f64,
        progress: f64,
    ) -> Self {
        let (size, wealth) = (operations as f64 / USUAL_OPERATIONS, work / USUAL_WORK);
        // Square roots are exact on every platform, unlike other powers.
        let fitting = (USUAL_POPULATION * (wealth / size).sqrt()).clamp(1.0, MAX_POPULATION);
        let population = settings.population.unwrap_or(fitting as u32) as usize;
        let population = population.min(MAX_GENES / operations).max(1);
        let patience = (USUAL_PATIENCE * (size * wealth.sqrt()).sqrt()).max(100.0) as u64;
        let patience = settings.patience.map_or(patience, u64::from).max(1);
        let longest_search = (work / (population as f64 * MIN_GENERATIONS)) as u64;
        Self {
            population,
            patience,
            longest_search: longest_search.max(patience),
            spacing: FIRST_SPACING * (1.0 - progress),
            progress,
        }
    }
}
