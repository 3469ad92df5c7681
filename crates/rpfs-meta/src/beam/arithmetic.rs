//! Floating point that gives the same bits on every processor, in lanes or not.

/// The larger of two, in one instruction: `max` also minds NaN.
#[inline(always)]
pub(super) fn later(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

/// In eight partial sums, which the compiler may keep in lanes without changing the result.
#[inline(always)]
pub(super) fn dot(a: &[f32], b: &[f32]) -> f32 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<8>(), b[..a.len()].as_chunks::<8>());
    let mut sums = [0.0; 8];
    for (a, b) in a.iter().zip(b) {
        (0..8).for_each(|lane| sums[lane] += a[lane] * b[lane]);
    }
    sums.iter().sum::<f32>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f32>()
}

/// The lesser of two costs, and less again by what a choice between them is worth.
#[inline(always)]
pub(super) fn either(a: f32, b: f32, chance: f32) -> f32 {
    -later(-a, -b) - chance * ln(1.0 + exp(-(a - b).abs() / chance))
}

/// Good to about a part in a thousand, and without a branch.
#[inline(always)]
pub(super) fn exp(x: f32) -> f32 {
    let x = (x * std::f32::consts::LOG2_E).clamp(-60.0, 60.0);
    let shifted = x + 12_582_912.0;
    let part = x - (shifted - 12_582_912.0);
    let power = f32::from_bits(shifted.to_bits().wrapping_add(127) << 23);
    power * (1.0 + part * (0.693_3 + part * (0.242_2 + part * 0.055)))
}

/// For 1 to 2.
#[inline(always)]
fn ln(x: f32) -> f32 {
    let z = (x - 1.0) / (x + 1.0);
    2.0 * z * (1.0 + z * z * (1.0 / 3.0 + z * z * 0.217))
}
