//! The statistics of a report. Each follows the default of its namesake in SciPy.

use statrs::distribution::{ChiSquared, Continuous, ContinuousCDF, Normal, StudentsT};

/// Up to these sizes SciPy's `wilcoxon` counts every case: without ties or zeros, and with them.
const EXACT_PLAIN: usize = 50;
const EXACT_TIED: usize = 13;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Test {
    pub(crate) statistic: f64,
    pub(crate) p: f64,
}

/// What is said when no sample differs from any other, where SciPy may give NaN.
const NO_DIFFERENCE: Test = Test { statistic: 0.0, p: 1.0 };

pub(crate) fn mean(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let (sum, count) =
        values.into_iter().fold((0.0, 0_usize), |(sum, count), it| (sum + it, count + 1));
    (count > 0).then(|| sum / count as f64)
}

/// A value and its weight.
pub(crate) type Weighted = (f64, f64);

pub(crate) fn weighted_mean(values: &[Weighted]) -> Option<f64> {
    let total: f64 = values.iter().map(|(_, weight)| weight).sum();
    let sum: f64 = values.iter().map(|(value, weight)| value * weight).sum();
    (total > 0.0).then(|| sum / total)
}

/// The 95 % confidence interval of the weighted mean, by Student's t. It needs two values. With
/// equal weights it is the usual one.
pub(crate) fn confidence_interval(values: &[Weighted]) -> Option<(f64, f64)> {
    let (centre, count) = (weighted_mean(values)?, values.len() as f64);
    let t = t_for_95(count - 1.0)?;
    let total: f64 = values.iter().map(|(_, weight)| weight).sum();
    let squares = values.iter().map(|(value, weight)| ((value - centre) * weight / total).powi(2));
    let reach = t * (squares.sum::<f64>() * count / (count - 1.0)).sqrt();
    Some((centre - reach, centre + reach))
}

/// How many standard errors a 95 % interval reaches to each side.
pub(crate) fn t_for_95(degrees_of_freedom: f64) -> Option<f64> {
    Some(StudentsT::new(0.0, 1.0, degrees_of_freedom).ok()?.inverse_cdf(0.975))
}

/// The least difference in mean rank that Nemenyi's test finds at the 5 % level (Demšar 2006).
pub(crate) fn critical_difference(methods: usize, instances: usize) -> f64 {
    const STEP: f64 = 0.1;
    let (k, normal) = (methods as f64, Normal::standard());
    // The chance that k normal draws lie within `range` of each other: the studentised range.
    let within = |range: f64| {
        let others = |top: f64| (normal.cdf(top) - normal.cdf(top - range)).powf(k - 1.0);
        let tops = (-90..=90).map(|step| f64::from(step) * STEP);
        k * STEP * tops.map(|top| normal.pdf(top) * others(top)).sum::<f64>()
    };
    let (mut low, mut high) = (0.0, 16.0);
    for _ in 0..40 {
        let middle = (low + high) / 2.0;
        *if within(middle) < 0.95 { &mut low } else { &mut high } = middle;
    }
    low * (k * (k + 1.0) / (12.0 * instances as f64)).sqrt()
}

/// Ranks from 1, equal values sharing their mean rank, and the sum of t^3 - t over the ties.
pub(crate) fn ranks(values: &[f64]) -> (Vec<f64>, f64) {
    let mut order: Vec<_> = (0..values.len()).collect();
    order.sort_by(|&a, &b| values[a].total_cmp(&values[b]));
    let (mut ranks, mut ties, mut below) = (vec![0.0; values.len()], 0.0, 0.0);
    for equal in order.chunk_by(|&a, &b| values[a] == values[b]) {
        let count = equal.len() as f64;
        equal.iter().for_each(|&index| ranks[index] = below + (count + 1.0) / 2.0);
        ties += count.powi(3) - count;
        below += count;
    }
    (ranks, ties)
}

/// Friedman's test, with a row per instance and a column per method. It needs three methods.
pub(crate) fn friedman(rows: &[Vec<f64>]) -> Option<Test> {
    let methods = rows.first().map(Vec::len).filter(|&methods| methods > 2)?;
    let (n, k) = (rows.len() as f64, methods as f64);
    let (mut sums, mut ties) = (vec![0.0; methods], 0.0);
    for (ranks, tied) in rows.iter().map(|row| ranks(row)) {
        sums.iter_mut().zip(ranks).for_each(|(sum, rank)| *sum += rank);
        ties += tied;
    }
    let untied = 1.0 - ties / (n * k * (k * k - 1.0));
    if untied <= 0.0 {
        return Some(NO_DIFFERENCE);
    }
    let spread: f64 = sums.iter().map(|sum| (sum - n * (k + 1.0) / 2.0).powi(2)).sum();
    let statistic = 12.0 * spread / (n * k * (k + 1.0)) / untied;
    Some(Test { statistic, p: ChiSquared::new(k - 1.0).ok()?.sf(statistic) })
}

/// Wilcoxon's two-sided signed-rank test, with zero differences dropped.
/// Also gives whether the negative differences outrank the positive ones.
pub(crate) fn wilcoxon(differences: &[f64]) -> (Test, bool) {
    let signed: Vec<_> = differences.iter().copied().filter(|&it| it != 0.0).collect();
    if signed.is_empty() {
        return (NO_DIFFERENCE, false);
    }
    let (ranks, ties) = ranks(&signed.iter().map(|it| it.abs()).collect::<Vec<_>>());
    let count = signed.len() as f64;
    let total = count * (count + 1.0) / 2.0;
    let positive: f64 = ranks.iter().zip(&signed).filter(|it| *it.1 > 0.0).map(|it| it.0).sum();
    let statistic = positive.min(total - positive).abs();

    let is_plain = ties == 0.0 && signed.len() == differences.len();
    let tail = if differences.len() <= if is_plain { EXACT_PLAIN } else { EXACT_TIED } {
        chance_of_at_most(statistic, &ranks)
    } else {
        let deviation = ((count * (count + 1.0) * (2.0 * count + 1.0) - ties / 2.0) / 24.0).sqrt();
        Normal::standard().cdf((statistic - total / 2.0) / deviation)
    };
    (Test { statistic, p: (2.0 * tail).min(1.0) }, positive < total / 2.0)
}

/// The chance that ranks, each taken on the toss of a coin, add up to `limit` or less.
fn chance_of_at_most(limit: f64, ranks: &[f64]) -> f64 {
    // Counted in halves, as tied ranks are.
    let mut chances = vec![0.0; (2.0 * limit) as usize + 1];
    chances[0] = 1.0;
    for step in ranks.iter().map(|rank| (2.0 * rank) as usize) {
        for sum in (0..chances.len()).rev() {
            chances[sum] =
                (chances[sum] + sum.checked_sub(step).map_or(0.0, |less| chances[less])) / 2.0;
        }
    }
    chances.iter().sum()
}

/// Holm's correction of several p-values, in their own order.
pub(crate) fn holm(ps: &[f64]) -> Vec<f64> {
    let mut order: Vec<_> = (0..ps.len()).collect();
    order.sort_by(|&a, &b| ps[a].total_cmp(&ps[b]));
    let (mut corrected, mut floor) = (vec![0.0; ps.len()], 0.0_f64);
    for (rank, index) in order.into_iter().enumerate() {
        floor = floor.max(ps[index] * (ps.len() - rank) as f64).min(1.0);
        corrected[index] = floor;
    }
    corrected
}

#[cfg(test)]
mod tests {
    use serde_json::Value;

    use super::*;

    /// `tests/scipy.py` wrote the samples and SciPy's answers. Where SciPy gave NaN there is null.
    #[test]
    fn equals_scipy() {
        let cases: Vec<Value> = serde_json::from_str(include_str!("../tests/scipy.json")).unwrap();
        assert!(cases.len() >= 10);
        for case in cases {
            let same = |key: &str, ours: &[f64], if_nan: [f64; 2]| {
                let theirs: Vec<Option<f64>> = serde_json::from_value(case[key].clone()).unwrap();
                assert_eq!(ours.len(), theirs.len());
                for (index, (ours, theirs)) in ours.iter().zip(theirs).enumerate() {
                    let theirs = theirs.unwrap_or_else(|| if_nan[index]);
                    assert!(
                        (ours - theirs).abs() <= 1e-8 * theirs.abs(),
                        "{} {key}: {ours} against {theirs}",
                        case["name"]
                    );
                }
            };
            let rows: Vec<Vec<f64>> = serde_json::from_value(case["rows"].clone()).unwrap();
            let first: Vec<_> = rows.iter().map(|row| (row[0], 1.0)).collect();
            let test = friedman(&rows).unwrap();
            same("friedman", &[test.statistic, test.p], [0.0, 1.0]);
            let (test, _) = wilcoxon(&rows.iter().map(|row| row[0] - row[1]).collect::<Vec<_>>());
            same("wilcoxon", &[test.statistic, test.p], [0.0, 1.0]);
            same(
                "interval",
                &<[f64; 2]>::from(confidence_interval(&first).unwrap()),
                [first[0].0; 2],
            );
        }
    }

    #[test]
    fn a_weighted_interval_by_hand() {
        // The mean is 2, each weighted deviation is 3/4, and t is 12.706 at one degree of freedom.
        let (low, high) = confidence_interval(&[(1.0, 3.0), (5.0, 1.0)]).unwrap();
        assert!((low + high - 4.0).abs() < 1e-9 && (high - 2.0 - 1.5 * 12.706).abs() < 1e-3);
    }

    /// The quantiles are `scipy.stats.studentized_range.ppf(0.95, methods, inf)`.
    #[test]
    fn the_critical_difference_equals_scipys() {
        for (methods, quantile) in
            [(2, 2.771807649), (4, 3.633159575), (10, 4.474124222), (30, 5.301289574)]
        {
            let expected = quantile * (f64::from(methods * (methods + 1)) / 12.0 / 14.0).sqrt();
            assert!((critical_difference(methods as usize, 14) - expected).abs() < 1e-6);
        }
    }

    #[test]
    fn holm_by_hand() {
        // Sorted, they are multiplied by 4, 3, 2 and 1, and may not fall.
        let corrected = holm(&[0.125, 0.031_25, 0.156_25, 0.140_625]);
        assert_eq!(corrected, [0.375, 0.125, 0.375, 0.375]);
        assert_eq!(holm(&[0.75, 0.875]), [1.0, 1.0]);
    }

    #[test]
    fn wilcoxon_says_which_way() {
        assert!(wilcoxon(&[-3.0, -2.0, 1.0]).1);
        assert!(!wilcoxon(&[3.0, 2.0, -1.0]).1);
    }
}
