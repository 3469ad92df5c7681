//! The numbers by which the beam from both ends judges a node. Lengths are in mean times.

#[derive(Clone, Copy, Debug)]
pub(super) struct Guide {
    /// A machine's weight falls by this power of its slack, counted in margins.
    pub(super) focus: f32,
    /// The margin: a constant, plus a factor times a power of the jobs left.
    pub(super) margin: [f32; 3],
    /// A machine's weight falls by a power of: the end's jobs, plus a constant, plus a factor times
    /// the machines before it.
    pub(super) depth: [f32; 3],
    /// The bound's weight: a factor times a power of the share of jobs placed.
    pub(super) bound: [f32; 2],
    /// The reward for a job's mean time and for its spread, and the power of the share of jobs left
    /// by which it fades. It has awkward jobs placed while there is still a choice.
    pub(super) hardness: [f32; 3],
    /// How much of the idle time that a job's work is likely to cause counts as spared.
    pub(super) reward: f32,
}

/// Fitted at 20 machines, where one of them mostly decides.
const BY_BOTTLENECK: Guide = Guide {
    focus: 0.94,
    margin: [0.93, 0.39, 0.4],
    depth: [7.1, 2.3, 1.53],
    bound: [0.28, 0.32],
    hardness: [0.15, 0.19, 0.35],
    reward: 0.61,
};

/// Fitted at 40 and 60 machines, where all of them idle.
const BY_IDLE_TIME: Guide = Guide {
    focus: 1.48,
    margin: [1.15, 0.28, 0.83],
    depth: [4.05, 1.94, 2.54],
    bound: [0.13, 1.05],
    hardness: [0.16, 0.19, 0.0],
    reward: -0.06,
};

/// Fitted on three levels with due dates.
const FOR_LEVELS: Guide = Guide {
    focus: 1.4,
    margin: [4.85, 0.56, 0.64],
    depth: [20.0, 1.34, 3.6],
    bound: [0.18, 0.33],
    hardness: [0.015, 0.08, 0.0],
    reward: 0.51,
};

impl Guide {
    /// The guides worth trying, in a row in which neighbours are alike.
    pub(super) fn choices(levels: usize) -> Vec<Self> {
        match levels {
            1 => [-0.4, 0.0, 0.35, 0.65, 1.0].map(Self::between).into(),
            _ => vec![FOR_LEVELS],
        }
    }

    /// 0 is [`BY_BOTTLENECK`], and 1 is [`BY_IDLE_TIME`].
    fn between(share: f32) -> Self {
        fn mix<const N: usize>(a: [f32; N], b: [f32; N], share: f32) -> [f32; N] {
            std::array::from_fn(|index| a[index] + share * (b[index] - a[index]))
        }
        let (a, b) = (BY_BOTTLENECK, BY_IDLE_TIME);
        let [focus, reward] = mix([a.focus, a.reward], [b.focus, b.reward], share);
        Self {
            focus,
            margin: mix(a.margin, b.margin, share),
            depth: mix(a.depth, b.depth, share),
            bound: mix(a.bound, b.bound, share),
            hardness: mix(a.hardness, b.hardness, share),
            reward,
        }
    }
}
