//! The largest input that rpfs accepts.

/// Jobs in an instance.
pub const JOBS: usize = 10_000;
/// Machines in an instance.
pub const MACHINES: usize = 1_000;
/// Levels in an instance.
pub const LEVELS: usize = 1_000;
/// Operations in an instance: jobs x machines x levels.
pub const OPERATIONS: usize = 10_000_000;
/// Setup times in an instance: machines x jobs x jobs, or x families x families.
pub const SETUPS: usize = 50_000_000;
/// Copies of one machine.
pub const COPIES: usize = 100;
/// Intervals of shifts and of breakdowns, all together.
pub const INTERVALS: usize = 100_000;
/// Passes in an order that interleaves them: the levels of all jobs together.
pub const PASSES: usize = 60_000;
/// The size of a time, a date or a weight.
pub const MAGNITUDE: i64 = 1_000_000_000;
/// Decimals of a time, a date or a weight.
pub const DECIMALS: u32 = 3;
/// Bytes in an input file, also once unpacked.
pub const FILE_BYTES: u64 = 256 * 1024 * 1024;
/// Non-zero coefficients in the integer program.
pub const NON_ZEROS: u64 = 50_000_000;
/// Threads in one run.
pub const THREADS: usize = 1024;
