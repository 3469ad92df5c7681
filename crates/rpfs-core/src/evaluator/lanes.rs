//! Unsigned lane arithmetic, over a vector or over a single number.
//!
//! Everything here, and every function that calls it, is `#[inline(always)]`: code gets the
//! chosen instruction set only by being inlined into [`Lanes::enter`].

use std::marker::PhantomData;
use std::ops::AddAssign;

use fearless_simd::prelude::*;
use fearless_simd::u8x16;

use super::blocks::Blocks;
use crate::{Cost, Time};

/// The most lanes in any vector.
pub(super) const MOST_LANES: usize = 32;

/// The number in one lane.
pub(super) trait Word: Copy + Default + Ord + Send + Sync + 'static {
    const MAX: Self;
    /// With `BYTE_RAMP`, turns a lane index into the indices of that lane's bytes.
    const BYTE_STEP: Self;
    const BYTE_RAMP: Self;
    /// Holds the sum of one word for every job.
    type Sum: Copy + Default + Send + Sync + AddAssign + From<Self>;

    /// `time` must fit.
    fn new(time: Time) -> Self;
    fn get(self) -> u64;
    fn total(sum: Self::Sum) -> Cost;
}

/// How a table in registers gives each lane its own entry.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Lookup {
    /// Not in a way that pays.
    None,
    /// By a permute across one or two vectors, which hold a word in each lane.
    Words,
    /// By a shuffle of each vector, which holds the same 16 bytes in each of its blocks.
    Bytes,
    /// By a permute across each pair of four vectors, which hold two bytes in each lane.
    Pairs,
}

/// One order's number in each lane.
pub(super) trait Lanes: Copy + Send + Sync + 'static {
    type Word: Word;
    /// Proof that the processor has the instructions.
    type Isa: Copy + Send + Sync;
    /// `BLOCK` consecutive words of a table's row.
    type Block: Copy + Send + Sync;
    const LEN: usize;
    const BLOCK: usize;
    /// For a table of one or two vectors.
    const LOOKUP: Lookup;

    /// For a table of this many vectors: 1, 2 or 4.
    #[inline(always)]
    fn lookup(registers: usize) -> Lookup {
        match Self::LOOKUP {
            Lookup::Words if registers > 2 => Lookup::Pairs,
            lookup => lookup,
        }
    }

    /// Runs `work` compiled for this instruction set.
    fn enter(isa: Self::Isa, work: impl FnOnce());
    fn splat(isa: Self::Isa, word: Self::Word) -> Self;
    fn words(&self) -> &[Self::Word];
    fn words_mut(&mut self) -> &mut [Self::Word];

    /// Wraps round on overflow, as does `sub`.
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn saturating_add(self, other: Self) -> Self;
    fn saturating_sub(self, other: Self) -> Self;
    fn max(self, other: Self) -> Self;
    fn min(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn and(self, other: Self) -> Self;
    fn times_256(self) -> Self;
    /// `less` in the lanes where `self < other`, and `otherwise` in the rest.
    fn if_less(self, other: Self, less: Self, otherwise: Self) -> Self;
    /// `equal` in the lanes where `self == other`, and `otherwise` in the rest.
    fn if_equal(self, other: Self, equal: Self, otherwise: Self) -> Self;
    /// Whether `self < other` in any lane.
    fn any_less(self, other: Self) -> bool;

    /// Prepares indices for [`pick`](Self::pick).
    #[inline(always)]
    fn selectors<const REGISTERS: usize>(self) -> [Self; REGISTERS] {
        [self; REGISTERS]
    }
    /// Looks each lane up in a table laid out for its [`lookup`](Self::lookup).
    fn pick<const REGISTERS: usize>(
        table: &[Self; REGISTERS],
        selectors: &[Self; REGISTERS],
    ) -> Self;

    fn block(isa: Self::Isa, words: &[Self::Word]) -> Self::Block;
    /// Writes `BLOCK` vectors, the i-th with word i of every lane's block.
    fn transpose(isa: Self::Isa, block: impl Fn(usize) -> Self::Block, out: &mut [Self]);
}

/// A single lane.
#[derive(Clone, Copy)]
pub(super) struct Scalar<W>(W);

/// Defines methods that combine two operands.
macro_rules! binary {
    (|$a:ident, $b:ident| $($name:ident => $result:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, other: Self) -> Self {
            let ($a, $b) = (self.0, other.0);
            Self::of($result)
        }
    )*};
}

macro_rules! words {
    ($($word:ty, $sum:ty, $ramp:expr;)*) => {$(
        impl Word for $word {
            const MAX: Self = <$word>::MAX;
            const BYTE_STEP: Self = <$word>::MAX / 255 * size_of::<$word>() as Self;
            const BYTE_RAMP: Self = $ramp;
            type Sum = $sum;

            #[inline(always)]
            fn new(time: Time) -> Self {
                time as Self
            }
            #[inline(always)]
            fn get(self) -> u64 {
                self.into()
            }
            #[inline(always)]
            fn total(sum: $sum) -> Cost {
                sum as Cost
            }
        }

        impl Lanes for Scalar<$word> {
            type Word = $word;
            type Isa = ();
            type Block = $word;
            const LEN: usize = 1;
            const BLOCK: usize = 1;
            const LOOKUP: Lookup = Lookup::None;

            binary! {
                |a, b|
                add => a.wrapping_add(b);
                sub => a.wrapping_sub(b);
                saturating_add => a.saturating_add(b);
                saturating_sub => a.saturating_sub(b);
                max => a.max(b);
                min => a.min(b);
                or => a | b;
                and => a & b;
            }

            #[inline(always)]
            fn enter((): (), work: impl FnOnce()) {
                work();
            }
            #[inline(always)]
            fn splat((): (), word: $word) -> Self {
                Self(word)
            }
            #[inline(always)]
            fn words(&self) -> &[$word] {
                std::slice::from_ref(&self.0)
            }
            #[inline(always)]
            fn words_mut(&mut self) -> &mut [$word] {
                std::slice::from_mut(&mut self.0)
            }
            #[inline(always)]
            fn if_less(self, other: Self, less: Self, otherwise: Self) -> Self {
                if self.0 < other.0 { less } else { otherwise }
            }
            #[inline(always)]
            fn if_equal(self, other: Self, equal: Self, otherwise: Self) -> Self {
                if self.0 == other.0 { equal } else { otherwise }
            }
            #[inline(always)]
            fn any_less(self, other: Self) -> bool {
                self.0 < other.0
            }
            #[inline(always)]
            fn times_256(self) -> Self {
                Self(self.0 << 8)
            }
            #[inline(always)]
            fn pick<const R: usize>(table: &[Self; R], selectors: &[Self; R]) -> Self {
                table[selectors[0].0 as usize]
            }
            #[inline(always)]
            fn block((): (), words: &[$word]) -> $word {
                words[0]
            }
            #[inline(always)]
            fn transpose((): (), block: impl Fn(usize) -> $word, out: &mut [Self]) {
                out[0] = Self(block(0));
            }
        }
    )*};
}
words! {
    u16, u32, 0x0100;
    u32, u64, 0x0302_0100;
    u64, u128, 0x0706_0504_0302_0100;
}

impl<W> Scalar<W> {
    #[inline(always)]
    fn of(word: W) -> Self {
        Self(word)
    }
}

/// The native vector `V` of the instruction set `S`.
#[derive(Clone, Copy)]
pub(super) struct Vector<S, V>(V, PhantomData<S>);

impl<S, V> Vector<S, V> {
    #[inline(always)]
    fn of(vector: V) -> Self {
        Self(vector, PhantomData)
    }
}

impl<S, V> Lanes for Vector<S, V>
where
    S: Blocks,
    V: SimdInt<S, ByteVector = S::u8s, Element: Word, Block: SimdBase<S, ByteVector = u8x16<S>>>,
{
    type Word = V::Element;
    type Isa = S;
    type Block = u8x16<S>;
    const LEN: usize = V::LEN;
    const BLOCK: usize = 16 / size_of::<V::Element>();
    const LOOKUP: Lookup = match (S::PERMUTES, size_of::<V::Element>()) {
        (true, 2 | 4) => Lookup::Words,
        (false, 2) => Lookup::Bytes,
        _ => Lookup::None,
    };

    binary! {
        |a, b|
        add => a + b;
        sub => a - b;
        saturating_add => a.saturating_add(b);
        saturating_sub => a.saturating_sub(b);
        max => a.max(b);
        min => a.min(b);
        or => a | b;
        and => a & b;
    }

    #[inline(always)]
    fn enter(isa: S, work: impl FnOnce()) {
        isa.vectorize(work);
    }
    #[inline(always)]
    fn splat(isa: S, word: Self::Word) -> Self {
        Self::of(V::splat(isa, word))
    }
    #[inline(always)]
    fn words(&self) -> &[Self::Word] {
        self.0.as_slice()
    }
    #[inline(always)]
    fn words_mut(&mut self) -> &mut [Self::Word] {
        self.0.as_mut_slice()
    }
    #[inline(always)]
    fn if_less(self, other: Self, less: Self, otherwise: Self) -> Self {
        Self::of(self.0.simd_lt(other.0).select(less.0, otherwise.0))
    }
    #[inline(always)]
    fn if_equal(self, other: Self, equal: Self, otherwise: Self) -> Self {
        Self::of(self.0.simd_eq(other.0).select(equal.0, otherwise.0))
    }
    #[inline(always)]
    fn any_less(self, other: Self) -> bool {
        self.0.simd_lt(other.0).any_true()
    }
    #[inline(always)]
    fn times_256(self) -> Self {
        Self::of(self.0 << 8)
    }
    #[inline(always)]
    fn selectors<const R: usize>(self) -> [Self; R] {
        if Self::lookup(R) == Lookup::Words {
            let (step, ramp) = (<V::Element as Word>::BYTE_STEP, <V::Element as Word>::BYTE_RAMP);
            return [Self::of(self.0 * step + ramp); R];
        }
        let word = <V::Element as Word>::new;
        let mut selectors = [self; R];
        if Self::lookup(R) == Lookup::Pairs {
            // The place within a pair, and for each pair a mask of the bytes to keep.
            let pair = 4 * V::LEN as Time;
            let none = self.0 & word(0);
            let first = self.0.simd_lt(word(pair)).select(none | word(0xff), none);
            let three = [self.0 & word(pair - 1), first, first ^ word(0xff)];
            for (selector, vector) in selectors.iter_mut().zip(three) {
                *selector = Self::of(vector);
            }
            return selectors;
        }
        // On x86 and on Arm, a byte of 0x80 or more selects 0. So each high byte is one of those,
        // and so is the low byte in every register but the one that has the entry.
        for (selector, first) in selectors.iter_mut().zip((0..).step_by(16)) {
            let index = self.0 - word(first);
            let is_here = index.simd_lt(word(16));
            *selector = Self::of(is_here.select(index, index | word(0x80)) | word(0x8000));
        }
        selectors
    }
    #[inline(always)]
    fn pick<const R: usize>(table: &[Self; R], selectors: &[Self; R]) -> Self {
        let first = selectors[0].0.to_bytes();
        Self::of(match (Self::lookup(R), &table[..], &selectors[..]) {
            (Lookup::Words, [only], _) => only.0.swizzle_dyn(first),
            (Lookup::Words, ..) => table[0].0.concat_swizzle_dyn(table[1].0, first),
            (Lookup::Pairs, [a, b, c, d], [_, low, high, _]) => {
                (a.0.concat_swizzle_dyn(b.0, first) & low.0)
                    | (c.0.concat_swizzle_dyn(d.0, first) & high.0)
            }
            _ => {
                let mut picked = table[0].0.swizzle_dyn_within_blocks(first);
                for index in 1..R {
                    let bytes = selectors[index].0.to_bytes();
                    picked |= table[index].0.swizzle_dyn_within_blocks(bytes);
                }
                picked
            }
        })
    }
    #[inline(always)]
    fn block(isa: S, words: &[Self::Word]) -> u8x16<S> {
        V::Block::from_slice(isa, words).to_bytes()
    }

    #[inline(always)]
    fn transpose(isa: S, block: impl Fn(usize) -> u8x16<S>, out: &mut [Self]) {
        let mut rows = [V::splat(isa, Default::default()); 8];
        for (index, row) in rows[..Self::BLOCK].iter_mut().enumerate() {
            *row = V::from_bytes(isa.join(
                #[inline(always)]
                |part| block(part * Self::BLOCK + index),
            ));
        }
        // log2(BLOCK) perfect shuffles transpose a square.
        let half = Self::BLOCK / 2;
        for _ in 0..Self::BLOCK.ilog2() {
            let before = rows;
            for index in 0..half {
                (rows[2 * index], rows[2 * index + 1]) =
                    isa.zip(before[index], before[index + half]);
            }
        }
        for (out, row) in out[..Self::BLOCK].iter_mut().zip(rows) {
            *out = Self::of(row);
        }
    }
}
