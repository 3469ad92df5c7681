//! Random streams that repeat across platforms and versions.

use rand::SeedableRng;

/// The generator behind every random choice. It is named, so that its stream never changes.
pub type Random = rand::rngs::Xoshiro256PlusPlus;

/// A seed that depends on `seed` and on what it is for, never on the order of execution.
///
/// It has at most 15 digits, so it survives JSON and spreadsheets that hold numbers as doubles.
pub fn derive_seed(seed: u64, purpose: &str) -> u64 {
    // FNV-1a, then SplitMix64's finaliser to spread it over all bits.
    let bytes = seed.to_le_bytes().into_iter().chain(purpose.bytes());
    let mut hash = bytes.fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
    });
    hash = (hash ^ (hash >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    hash = (hash ^ (hash >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    (hash ^ (hash >> 31)) >> 15
}

/// The stream for one purpose under one seed.
pub fn stream(seed: u64, purpose: &str) -> Random {
    Random::seed_from_u64(derive_seed(seed, purpose))
}
