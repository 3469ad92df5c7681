//! What a shop may have beside jobs, times and due dates, as one list.
//!
//! Each engine names the features that it takes, and refuses or avoids an instance with any other.
//! So a new feature is never ignored in silence: no engine takes it until its list says so.

use crate::Instance;

/// Something that an instance may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum ShopFeature {
    Releases,
    Weights,
    Transport,
    Setups,
    UnevenLevels,
    Skips,
    Copies,
    Shifts,
    Down,
    Interleaving,
    Replanning,
}

impl ShopFeature {
    /// The features that leave the structure of the paper's shop as it is.
    pub(crate) const PAPER: &[Self] =
        &[Self::Releases, Self::Weights, Self::Transport, Self::Setups];

    /// The name in messages.
    pub fn name(self) -> &'static str {
        match self {
            Self::Releases => "release dates",
            Self::Weights => "weights",
            Self::Transport => "transport times",
            Self::Setups => "setup times",
            Self::UnevenLevels => "jobs with different numbers of levels",
            Self::Skips => "skipped machines",
            Self::Copies => "copies of machines",
            Self::Shifts => "shifts or down times",
            Self::Down => "down times",
            Self::Interleaving => "interleaved levels",
            Self::Replanning => "replanning from a moment",
        }
    }
}

impl Instance {
    /// The first of this instance's features that is not in `taken`.
    #[doc(hidden)]
    pub fn feature_outside(&self, taken: &[ShopFeature]) -> Option<ShopFeature> {
        // There is no `..` here, so a new field does not compile until it is listed.
        let Self {
            name: _,
            calendar: _,
            job_names: _,
            machine_names: _,
            decimals: _,
            weight_decimals: _,
            times: _,
            operations: _,
            due: _,
            has_due_dates: _,
            horizon: _,
            release: _,
            weight: _,
            transport: _,
            size,
            visits,
            job_levels,
            setups,
            first_copy,
            shifts,
            down,
            clocks,
            interleaves,
            past,
        } = self;
        let has_pauses = clocks.all.iter().any(|it| !it.always_works());
        let features = [
            (ShopFeature::Releases, self.has_releases()),
            (ShopFeature::Weights, self.has_weights()),
            (ShopFeature::Transport, self.has_transport()),
            (ShopFeature::Setups, !setups.is_empty()),
            (ShopFeature::UnevenLevels, job_levels.iter().any(|&it| it < size.levels())),
            (ShopFeature::Skips, !visits.is_empty()),
            (ShopFeature::Copies, first_copy[size.machines()] > size.machines()),
            (ShopFeature::Shifts, has_pauses && !shifts.is_empty()),
            (ShopFeature::Down, has_pauses && !down.is_empty()),
            (ShopFeature::Interleaving, *interleaves && size.levels() > 1),
            (ShopFeature::Replanning, past.is_some()),
        ];
        features.into_iter().find(|(it, has)| *has && !taken.contains(it)).map(|it| it.0)
    }

    /// The name of something in this shop that the paper's does not have, if there is anything.
    ///
    /// Releases, weights, transport and setups do not count: they leave its structure as it is.
    #[doc(hidden)]
    pub fn beyond_the_paper(&self) -> Option<&'static str> {
        self.feature_outside(ShopFeature::PAPER).map(ShopFeature::name)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Feature, Generator, Scenario};

    #[test]
    fn an_engine_is_told_of_each_feature_that_it_does_not_name() {
        use ShopFeature::*;
        let found = [
            Releases,
            Weights,
            Transport,
            Setups,
            Skips,
            UnevenLevels,
            Copies,
            Shifts,
            Down,
            Interleaving,
        ];
        for (&asked, found) in Feature::ALL.iter().chain(Feature::SHOP).zip(found) {
            let generator = Generator::new("9x4x3".parse().unwrap(), 1).with(asked);
            let instance = generator.instance(Scenario::ALL[0]).unwrap();
            assert_eq!(instance.feature_outside(&[]), Some(found));
            // A level that a job lacks is also a level that it skips.
            assert_eq!(instance.feature_outside(&[found, Skips]), None);
        }
    }
}
