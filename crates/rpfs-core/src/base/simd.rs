//! The choice of instruction set.

use std::fmt;
use std::str::FromStr;

use crate::{ParseError, choose};

/// An instruction set for the evaluator. It changes the speed and never a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Simd {
    /// One order at a time.
    Scalar,
    /// 128-bit vectors on x86-64.
    Sse4,
    /// 128-bit vectors on 64-bit Arm.
    Neon,
    /// 256-bit vectors on x86-64.
    Avx2,
    /// 512-bit vectors on x86-64, from Ice Lake and Zen 4 on.
    Avx512,
}

impl Simd {
    /// Narrowest first.
    const ALL: &[Self] = &[Self::Scalar, Self::Sse4, Self::Neon, Self::Avx2, Self::Avx512];

    /// The sets that this processor has, narrowest first.
    pub fn available() -> Vec<Self> {
        Self::ALL.iter().copied().filter(|set| set.is_available()).collect()
    }

    /// The widest set that this processor has, capped by the variable `RPFS_SIMD`.
    pub fn detect() -> Result<Self, ParseError> {
        let cap = std::env::var_os("RPFS_SIMD").filter(|cap| !cap.is_empty());
        let cap = cap.map(|cap| {
            choose(&cap.to_string_lossy(), "a value of RPFS_SIMD", Self::ALL, Self::name)
        });
        Ok(cap.transpose()?.unwrap_or(Self::Avx512).or_narrower())
    }

    /// This set if the processor has it, else the widest below it that it has.
    pub(crate) fn or_narrower(self) -> Self {
        let mut at_most = Self::ALL.iter().copied().rev().skip_while(|&set| set != self);
        at_most.find(|set| set.is_available()).unwrap_or(Self::Scalar)
    }

    /// The name in results and in `RPFS_SIMD`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Scalar => "scalar",
            Self::Sse4 => "sse4",
            Self::Neon => "neon",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
        }
    }

    fn is_available(self) -> bool {
        match self {
            Self::Scalar => true,
            #[cfg(target_arch = "x86_64")]
            Self::Sse4 => fearless_simd::Level::new().as_sse4_2().is_some(),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => fearless_simd::Level::new().as_avx2().is_some(),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => fearless_simd::Level::new().as_avx512().is_some(),
            #[cfg(target_arch = "aarch64")]
            Self::Neon => fearless_simd::Level::new().as_neon().is_some(),
            _ => false,
        }
    }
}

/// Runs `work` compiled for `simd`, so that the compiler can put its plain loops into wide lanes.
///
/// Only what is inlined gets the set, so `work` and all that it calls are `#[inline(always)]`.
#[inline(always)]
pub fn compiled_for<T>(simd: Simd, work: impl FnOnce() -> T) -> T {
    // Any other processor's vectors are those that everything is compiled for.
    #[cfg(target_arch = "x86_64")]
    {
        use fearless_simd::Simd as _;
        let level = fearless_simd::Level::new();
        match (simd, level.as_avx512(), level.as_avx2()) {
            (Simd::Avx512, Some(isa), _) => return isa.vectorize(work),
            (Simd::Avx2, _, Some(isa)) => return isa.vectorize(work),
            _ => {}
        }
    }
    let _ = simd;
    work()
}

impl FromStr for Simd {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        choose(text, "an instruction set", Self::ALL, Self::name)
    }
}

impl fmt::Display for Simd {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
