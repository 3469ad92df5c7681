//! How long a step takes in each future.
//!
//! A draw is a hash of the future and the step, so two schedules meet the same futures. All loops
//! run over the lanes and have no branch, and the arithmetic is the same on every processor.

use std::f32::consts::{LN_2, LOG2_E, PI};

use crate::chance::{Factor, Means};
use crate::{LANES, Lanes};

/// Work with more failures than this on average is taken in pieces, to stay within 32-bit floats.
const LONGEST_PIECE: f32 = 8.0;
/// No normal draw from 23 random bits is past this.
const LARGEST_NORMAL: f32 = 5.8;
/// A number of failures that is less likely than this is only the rounding of the others' chances.
const IMPOSSIBLE: f32 = 1e-10;

/// [`LANES`] futures.
pub(crate) struct Futures {
    seed: u64,
    lanes: Lanes<u32>,
}

/// An array of `$value` for each `$lane`. `array::from_fn` is not always inlined, and would then
/// not be compiled for wide vectors.
macro_rules! lanes {
    ($lane:ident => $value:expr) => {{
        let mut all = [Default::default(); LANES];
        for ($lane, it) in all.iter_mut().enumerate() {
            *it = $value;
        }
        all
    }};
}

impl Futures {
    /// Those of one block, which are the same however many blocks there are.
    pub(crate) fn new(seed: u64, block: usize) -> Self {
        Self { seed, lanes: lanes!(lane => mix(!seed, (block * LANES + lane) as u64) as u32) }
    }

    /// Writes the working time that a step of this planned `time` needs, repairs included.
    #[inline(always)]
    pub(crate) fn work(
        &self,
        (step, time): (usize, f64),
        factor: Option<Factor>,
        breakdowns: Option<Means>,
        work: &mut Lanes,
    ) {
        let mut draws = Draws { futures: self, next: (step as u64) << 32 };
        let mut factors = draws.factors(factor);
        if let Some(Means { to_failure, to_repair }) = breakdowns.filter(|_| time > 0.0) {
            let (failures, repair) = ((time / to_failure) as f32, (to_repair / time) as f32);
            let mut left: Lanes<f32> = lanes!(lane => factors[lane] * failures);
            let largest = match factor {
                None => 1.0,
                Some(Factor::Uniform { half_width }) => 1.0 + half_width,
                Some(Factor::Lognormal { sigma }) => exp(LARGEST_NORMAL * sigma),
            };
            if largest * failures <= LONGEST_PIECE {
                draws.add_repairs(&left, repair, &mut factors);
            } else {
                while left.iter().any(|&it| it > 0.0) {
                    let piece: Lanes<f32> = lanes!(lane => left[lane].min(LONGEST_PIECE));
                    draws.add_repairs(&piece, repair, &mut factors);
                    left = lanes!(lane => left[lane] - piece[lane]);
                }
            }
        }
        for (work, &factor) in work.iter_mut().zip(&factors) {
            *work = time * f64::from(factor);
        }
    }
}

/// The draws of one step.
struct Draws<'a> {
    futures: &'a Futures,
    next: u64,
}

impl Draws<'_> {
    /// Between 0 and 1, and never either.
    #[inline(always)]
    fn uniform(&mut self) -> Lanes<f32> {
        let key = mix(self.futures.seed, self.next);
        self.next += 1;
        lanes!(lane => {
            let bits = (self.futures.lanes[lane] ^ key as u32).wrapping_mul(0x7feb_352d);
            let bits = (bits ^ (bits >> 15) ^ (key >> 32) as u32).wrapping_mul(0x846c_a68b);
            f32::from_bits((bits >> 9) | 1_f32.to_bits()) - (1.0 - f32::EPSILON / 2.0)
        })
    }

    #[inline(always)]
    fn factors(&mut self, factor: Option<Factor>) -> Lanes<f32> {
        match factor {
            None => [1.0; LANES],
            Some(Factor::Uniform { half_width }) => {
                let draws = self.uniform();
                lanes!(lane => 1.0 - half_width + 2.0 * half_width * draws[lane])
            }
            Some(Factor::Lognormal { sigma }) => {
                // Box and Muller's normal draw. Half a circle has every sine as often as a whole one.
                let (radii, angles) = (self.uniform(), self.uniform());
                lanes!(lane => {
                    let normal = (-2.0 * ln(radii[lane])).sqrt() * sin(PI * (angles[lane] - 0.5));
                    exp(sigma * (normal - 0.5 * sigma))
                })
            }
        }
    }

    /// Adds the repairs, each of the mean `repair`, in work that has `failures` on average.
    ///
    /// An exponential time to failure has no memory, so their number is a Poisson draw whatever the
    /// machine did before. A sum of exponential repairs is the logarithm of a product of draws.
    #[inline(always)]
    fn add_repairs(&mut self, failures: &Lanes<f32>, repair: f32, sums: &mut Lanes<f32>) {
        // The chance of `count` failures, and what the draw has above the chance of no more.
        let mut chance: Lanes<f32> = lanes!(lane => exp(-failures[lane]));
        let (mut above, mut product) = (self.uniform(), [1.0; LANES]);
        let (mut count, mut goes_on) = (0.0, 1);
        for lane in 0..LANES {
            above[lane] -= chance[lane];
        }
        while goes_on != 0 {
            (count, goes_on) = (count + 1.0, 0);
            let (draws, share) = (self.uniform(), 1.0 / count);
            for lane in 0..LANES {
                product[lane] *= if above[lane] > 0.0 { draws[lane] } else { 1.0 };
                chance[lane] *= failures[lane] * share;
                above[lane] -= if chance[lane] > IMPOSSIBLE { chance[lane] } else { 1.0 };
                goes_on |= u32::from(above[lane] > 0.0);
            }
        }
        for lane in 0..LANES {
            sums[lane] -= repair * ln(product[lane]);
        }
    }
}

/// The draw of this number from SplitMix64.
#[inline(always)]
fn mix(seed: u64, number: u64) -> u64 {
    let bits = seed.wrapping_add(number.wrapping_mul(0x9e37_79b9_7f4a_7c15));
    let bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}

// The library's functions are calls, which keep a loop out of vectors. These are Taylor series, good
// to six digits.

/// With the highest power first.
#[inline(always)]
fn polynomial<const N: usize>(x: f32, factors: [f32; N]) -> f32 {
    let mut sum = factors[0];
    for factor in &factors[1..] {
        sum = sum * x + factor;
    }
    sum
}

#[inline(always)]
fn ln(x: f32) -> f32 {
    let power = (x.to_bits() as i32 - std::f32::consts::FRAC_1_SQRT_2.to_bits() as i32) >> 23;
    let rest = f32::from_bits((x.to_bits() as i32 - (power << 23)) as u32);
    let ratio = (rest - 1.0) / (rest + 1.0);
    power as f32 * LN_2 + ratio * polynomial(ratio * ratio, [2.0 / 7.0, 0.4, 2.0 / 3.0, 2.0])
}

/// For `x` from -80 to 80.
#[inline(always)]
fn exp(x: f32) -> f32 {
    // A sum with this has no fraction, and its whole part in its lowest bits.
    const ROUNDING: f32 = 12_582_912.0;
    let power = x * LOG2_E + ROUNDING;
    let rest = x - (power - ROUNDING) * LN_2;
    let series = polynomial(rest, [1.0 / 720.0, 1.0 / 120.0, 1.0 / 24.0, 1.0 / 6.0, 0.5, 1.0, 1.0]);
    f32::from_bits(series.to_bits().wrapping_add(power.to_bits() << 23))
}

/// For `x` from -π/2 to π/2.
#[inline(always)]
fn sin(x: f32) -> f32 {
    let factors =
        [-1.0 / 39_916_800.0, 1.0 / 362_880.0, -1.0 / 5040.0, 1.0 / 120.0, -1.0 / 6.0, 1.0];
    x * polynomial(x * x, factors)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_series_agree_with_the_library() {
        for x in (-1500..=1500).map(|it| it as f32 / 100.0) {
            assert!((exp(x) / x.exp() - 1.0).abs() < 2e-6, "exp {x}");
            assert!((ln(x.exp()) - x).abs() < 2e-6, "ln of exp {x}");
            assert!((sin(x / 9.6) - (x / 9.6).sin()).abs() < 1e-6, "sin {x}");
        }
        assert_eq!((exp(0.0), ln(1.0)), (1.0, 0.0));
    }
}
