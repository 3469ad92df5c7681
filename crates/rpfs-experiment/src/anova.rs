//! The analysis of variance of an orthogonal design, in which all types of sums of squares agree.

use std::collections::BTreeMap;

use statrs::distribution::{ContinuousCDF, FisherSnedecor};

use crate::statistics::{Test, mean};

/// A level of each factor, and the response.
pub(crate) type Observation = (Vec<usize>, f64);

/// A factor, the interaction of two, or the residual.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Source {
    pub(crate) degrees_of_freedom: usize,
    pub(crate) squares: f64,
}

impl Source {
    pub(crate) fn mean_square(self) -> Option<f64> {
        (self.degrees_of_freedom > 0).then(|| self.squares / self.degrees_of_freedom as f64)
    }

    /// The F test. There is none if nothing is left to chance.
    pub(crate) fn test(self, residual: Self) -> Option<Test> {
        let statistic = self.mean_square()? / residual.mean_square().filter(|&it| it > 1e-14)?;
        let [own, rest] = [self, residual].map(|it| it.degrees_of_freedom as f64);
        Some(Test { statistic, p: FisherSnedecor::new(own, rest).ok()?.sf(statistic) })
    }

    fn without(self, part: Self) -> Self {
        Self {
            degrees_of_freedom: self.degrees_of_freedom.saturating_sub(part.degrees_of_freedom),
            squares: (self.squares - part.squares).max(0.0),
        }
    }
}

/// The source of each term, which lists one factor or two, and the residual.
pub(crate) fn anova(observations: &[Observation], terms: &[Vec<usize>]) -> (Vec<Source>, Source) {
    let centre = mean(observations.iter().map(|it| it.1)).unwrap_or(0.0);
    let between = |factors: &[usize]| {
        let mut cells: BTreeMap<Vec<usize>, (f64, f64)> = BTreeMap::new();
        for (levels, response) in observations {
            let cell = cells.entry(factors.iter().map(|&it| levels[it]).collect()).or_default();
            *cell = (cell.0 + response - centre, cell.1 + 1.0);
        }
        let squares = cells.values().map(|(sum, count)| sum * sum / count).sum();
        Source { degrees_of_freedom: cells.len().saturating_sub(1), squares }
    };
    let source = |term: &Vec<usize>| match term[..] {
        [a, b] => between(term).without(between(&[a])).without(between(&[b])),
        _ => between(term),
    };
    let sources: Vec<_> = terms.iter().map(source).collect();
    let total = Source {
        degrees_of_freedom: observations.len().saturating_sub(1),
        squares: observations.iter().map(|it| (it.1 - centre).powi(2)).sum(),
    };
    let residual = sources.iter().copied().fold(total, Source::without);
    (sources, residual)
}

#[cfg(test)]
mod tests {
    use serde::Deserialize;

    use super::*;

    #[derive(Deserialize)]
    struct Case {
        observations: Vec<Observation>,
        terms: Vec<Vec<usize>>,
        /// The degrees of freedom, the sum of squares, F and p of each term.
        table: Vec<[f64; 4]>,
    }

    /// `tests/make_statsmodels_answers.py` wrote the samples and the answers.
    #[test]
    fn equals_statsmodels() {
        let cases: Vec<Case> =
            serde_json::from_str(include_str!("../tests/statsmodels.json")).unwrap();
        assert_eq!(cases.len(), 3);
        for Case { observations, terms, table } in cases {
            let (sources, residual) = anova(&observations, &terms);
            assert_eq!(sources.len(), table.len());
            for (source, theirs) in sources.into_iter().zip(table) {
                let Test { statistic, p } = source.test(residual).unwrap();
                let ours = [source.degrees_of_freedom as f64, source.squares, statistic, p];
                let agree = ours.iter().zip(theirs).all(|(a, b)| (a - b).abs() <= 1e-8 * b);
                assert!(agree, "{ours:?} against {theirs:?}");
            }
        }
    }
}
