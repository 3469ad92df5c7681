//! The two steps of a transposition that `fearless_simd` has no portable form of.

use fearless_simd::prelude::*;
use fearless_simd::u8x16;

/// An instruction set whose vectors are handled as 128-bit blocks.
pub(super) trait Blocks: Simd {
    /// Whether one instruction picks any lanes out of two whole vectors.
    const PERMUTES: bool = false;

    /// The vector whose blocks are `block(0)`, `block(1)`, ...
    fn join(self, block: impl Fn(usize) -> u8x16<Self>) -> Self::u8s;

    /// Interleaves the lanes of `a` and `b` within each block.
    #[inline(always)]
    fn zip<V: SimdInt<Self, ByteVector = Self::u8s>>(self, a: V, b: V) -> (V, V) {
        a.interleave(b)
    }
}

#[cfg(target_arch = "aarch64")]
impl Blocks for fearless_simd::Neon {
    #[inline(always)]
    fn join(self, block: impl Fn(usize) -> u8x16<Self>) -> Self::u8s {
        block(0)
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use core::arch::x86_64::*;

    use fearless_simd::prelude::*;
    use fearless_simd::{Avx2, Avx512, Sse4_2, kernel, u8x16, u8x32, u8x64};

    use super::Blocks;

    impl Blocks for Sse4_2 {
        #[inline(always)]
        fn join(self, block: impl Fn(usize) -> u8x16<Self>) -> Self::u8s {
            block(0)
        }
    }

    impl Blocks for Avx2 {
        #[inline(always)]
        fn join(self, block: impl Fn(usize) -> u8x16<Self>) -> Self::u8s {
            block(0).combine(block(1))
        }

        #[inline(always)]
        fn zip<V: SimdInt<Self, ByteVector = u8x32<Self>>>(self, a: V, b: V) -> (V, V) {
            kernel!(
                #[inline(always)]
                fn unpack(_isa: Avx2, bytes: usize, a: __m256i, b: __m256i) -> [__m256i; 2] {
                    match bytes {
                        2 => [_mm256_unpacklo_epi16(a, b), _mm256_unpackhi_epi16(a, b)],
                        4 => [_mm256_unpacklo_epi32(a, b), _mm256_unpackhi_epi32(a, b)],
                        _ => [_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b)],
                    }
                }
            );
            let [low, high] = unpack(self, 32 / V::LEN, a.to_bytes().into(), b.to_bytes().into());
            (V::from_bytes(low.simd_into(self)), V::from_bytes(high.simd_into(self)))
        }
    }

    impl Blocks for Avx512 {
        const PERMUTES: bool = true;

        #[inline(always)]
        fn join(self, block: impl Fn(usize) -> u8x16<Self>) -> Self::u8s {
            block(0).combine(block(1)).combine(block(2).combine(block(3)))
        }

        #[inline(always)]
        fn zip<V: SimdInt<Self, ByteVector = u8x64<Self>>>(self, a: V, b: V) -> (V, V) {
            kernel!(
                #[inline(always)]
                fn unpack(_isa: Avx512, bytes: usize, a: __m512i, b: __m512i) -> [__m512i; 2] {
                    match bytes {
                        2 => [_mm512_unpacklo_epi16(a, b), _mm512_unpackhi_epi16(a, b)],
                        4 => [_mm512_unpacklo_epi32(a, b), _mm512_unpackhi_epi32(a, b)],
                        _ => [_mm512_unpacklo_epi64(a, b), _mm512_unpackhi_epi64(a, b)],
                    }
                }
            );
            let [low, high] = unpack(self, 64 / V::LEN, a.to_bytes().into(), b.to_bytes().into());
            (V::from_bytes(low.simd_into(self)), V::from_bytes(high.simd_into(self)))
        }
    }
}
