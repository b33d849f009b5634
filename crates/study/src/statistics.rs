//! Means, deviations and a paired test.

pub(crate) fn mean(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let (sum, count) = values
        .into_iter()
        .fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    (count > 0.0).then(|| sum / count)
}

/// Per cent above `reference`. Nothing is a share of zero, except zero itself.
pub(crate) fn deviation(value: f64, reference: f64) -> Option<f64> {
    if value == reference {
        return Some(0.0);
    }
    (reference > 0.0).then(|| 100.0 * (value - reference) / reference)
}

/// By how many per cent one mean deviation is below another.
pub(crate) fn improvement(ours: f64, theirs: f64) -> Option<f64> {
    deviation(ours, theirs).map(|deviation| 0.0 - deviation)
}

/// Two algorithms' deviations on the instances that both have.
pub(crate) struct Comparison {
    pub instances: usize,
    pub ours: Option<f64>,
    pub theirs: Option<f64>,
    pub wins: usize,
    pub losses: usize,
    differences: Vec<f64>,
}

impl Comparison {
    pub fn new(pairs: impl IntoIterator<Item = (f64, f64)>) -> Self {
        let pairs: Vec<_> = pairs.into_iter().collect();
        Self {
            instances: pairs.len(),
            ours: mean(pairs.iter().map(|pair| pair.0)),
            theirs: mean(pairs.iter().map(|pair| pair.1)),
            wins: pairs.iter().filter(|pair| pair.0 < pair.1).count(),
            losses: pairs.iter().filter(|pair| pair.0 > pair.1).count(),
            differences: pairs.iter().map(|pair| pair.0 - pair.1).collect(),
        }
    }

    pub fn improvement(&self) -> Option<f64> {
        improvement(self.ours?, self.theirs?)
    }

    pub fn p_value(&self) -> Option<f64> {
        signed_rank_test(&self.differences)
    }
}

/// The exact two-sided p-value of Wilcoxon's signed-rank test. Zeros are dropped, and equal
/// magnitudes share their ranks. `None` if no difference is left.
fn signed_rank_test(differences: &[f64]) -> Option<f64> {
    let mut differences: Vec<f64> = differences
        .iter()
        .copied()
        .filter(|&difference| difference != 0.0)
        .collect();
    if differences.is_empty() {
        return None;
    }
    differences.sort_by(|a, b| a.abs().total_cmp(&b.abs()));
    // Ranks are doubled, so that shared ones are whole too.
    let (mut ranks, mut sums) = (Vec::new(), [0, 0]);
    for tied in differences.chunk_by(|a, b| (b.abs() - a.abs()) <= 1e-9 * b.abs()) {
        let rank = 2 * ranks.len() + tied.len() + 1;
        for &difference in tied {
            ranks.push(rank);
            sums[usize::from(difference > 0.0)] += rank;
        }
    }
    // The chance of each sum, up to the one observed, when every sign is a coin toss.
    let mut chances = vec![0.0; sums[0].min(sums[1]) + 1];
    chances[0] = 1.0;
    for rank in ranks {
        for sum in (0..chances.len()).rev() {
            let with_rank = sum.checked_sub(rank).map_or(0.0, |rest| chances[rest]);
            chances[sum] = (chances[sum] + with_rank) / 2.0;
        }
    }
    Some((2.0 * chances.iter().sum::<f64>()).min(1.0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_test_agrees_with_counting_every_choice_of_signs() {
        let differences = [1.0, -2.0, 2.0, 2.0, 0.0, 3.5, -4.0, 5.0, 5.0, 7.0];
        let ranks = [1.0, 3.0, 3.0, 3.0, 5.0, 6.0, 7.5, 7.5, 9.0];
        let sum = |signs: u32| {
            (0..9)
                .filter(|bit| signs >> bit & 1 == 1)
                .map(|bit| ranks[bit])
                .sum::<f64>()
        };
        let as_extreme = (0..512)
            .filter(|&signs| sum(signs) <= 9.0 || sum(signs) >= 36.0)
            .count();
        assert_eq!(
            signed_rank_test(&differences),
            Some(as_extreme as f64 / 512.0)
        );
    }

    #[test]
    fn the_test_at_its_extremes() {
        assert_eq!(
            signed_rank_test(&[1.0, 2.0, 3.0, 4.0, 5.0]),
            Some(1.0 / 16.0)
        );
        assert_eq!(signed_rank_test(&[1.0, -1.0]), Some(1.0));
        assert_eq!(signed_rank_test(&[0.0]), None);
    }

    #[test]
    fn nothing_is_a_share_of_zero() {
        assert_eq!(deviation(0.0, 0.0), Some(0.0));
        assert_eq!(deviation(3.0, 0.0), None);
        assert_eq!(improvement(1.0, 4.0), Some(75.0));
    }
}
