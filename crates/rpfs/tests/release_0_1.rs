//! A program written against release 0.1.0. It names every item of that release with its type, so
//! it stops compiling when one breaks. It is never changed: a later release gets a file of its own.
#![allow(clippy::type_complexity)]

use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::str::FromStr;
use std::time::Duration;

use rpfs::{
    Control, Decimal, Feature, Generator, Improvement, Instance, InstanceBuilder, InstanceError,
    Job, Method, Objective, Options, Order, OrderError, Parameter, ParseError, Program, Progress,
    Scenario, Schedule, Simd, Size, Solution, SolveError, Status, Stop, Time, limits, solve,
};

/// Compiles only if each type meets the bounds.
macro_rules! implement {
    ([$($bounds:tt)*] $($type:ty),+) => {
        const _: () = {
            const fn check<T: $($bounds)*>() {}
            $(check::<$type>();)+
        };
    };
}

/// Compiles only if each item has its type.
macro_rules! typed {
    ($($item:expr => $type:ty;)+) => { $(let _: $type = $item;)+ };
}

implement!([Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe]
    Control, Decimal, Feature, Generator, Improvement, Instance, InstanceBuilder, InstanceError,
    Job, Method, Objective, Options, Order, OrderError, Parameter, ParseError, Program, Progress,
    Scenario, Schedule, Simd, Size, Solution, SolveError, Status, Stop);
implement!([Copy + Eq] Improvement, Method, Progress);
implement!([Copy + Eq + Hash] Decimal, Feature, Objective, Scenario, Simd, Size, Status, Stop);
implement!([Eq] Instance, Parameter);
implement!([Eq + Hash] Order);
implement!([Ord] Decimal, Scenario, Size);
implement!([Default] Control, Decimal, InstanceBuilder, Method, Options);
implement!([Display] Decimal, Method, Objective, Scenario, Simd, Size, Status, Stop);
implement!([FromStr<Err = ParseError>] Decimal, Feature, Method, Objective, Scenario, Simd, Size);
implement!([Error + Eq + 'static] InstanceError, OrderError, ParseError, SolveError);
implement!([From<i32> + From<u32> + From<i64> + From<u64>] Decimal);

#[expect(dead_code, reason = "compiling it is the test")]
fn functions_and_constants<'a>(_: &'a ()) {
    typed! {
        solve => fn(&Instance, &Options) -> Result<Solution, SolveError>;
        0_i64 => Time;
        [limits::JOBS, limits::MACHINES, limits::LEVELS] => [usize; 3];
        [limits::OPERATIONS, limits::SETUPS, limits::THREADS] => [usize; 3];
        [limits::FILE_BYTES, limits::NON_ZEROS] => [u64; 2];
        (limits::MAGNITUDE, limits::DECIMALS) => (i64, u32);

        Control::new => fn() -> Control;
        Control::interrupt => fn(&Control);
        Control::is_interrupted => fn(&Control) -> bool;
        Control::progress => fn(&Control) -> Option<Progress>;
        Progress::gap => fn(&Progress) -> f64;

        const { Decimal::new(1, 0) } => Decimal;
        Decimal::ZERO => Decimal;
        Decimal::new => fn(i128, u32) -> Decimal;
        Decimal::floor_units => fn(Decimal, u32) -> i128;
        Decimal::abs => fn(Decimal) -> Decimal;
        Decimal::to_f64 => fn(Decimal) -> f64;

        Feature::ALL => &'static [Feature];
        Feature::name => fn(Feature) -> &'static str;
        [Feature::Release, Feature::Weight, Feature::Transport, Feature::Setups] => [Feature; 4];
        Generator::new => fn(Size, u64) -> Generator;
        Generator::with => fn(Generator, Feature) -> Generator;
        Generator::instance => fn(&Generator, Scenario) -> Result<Instance, InstanceError>;
        Scenario::ALL => [Scenario; 4];
        Scenario::number => fn(Scenario) -> u8;
        [Scenario::tardiness_factor, Scenario::range_factor] => [fn(Scenario) -> f64; 2];
        Size::new => fn(usize, usize, usize) -> Result<Size, InstanceError>;
        [Size::jobs, Size::machines, Size::levels, Size::operations] => [fn(Size) -> usize; 4];
        Size::setups => fn(Size) -> Result<usize, InstanceError>;

        Instance::builder => fn(String) -> InstanceBuilder;
        Instance::name => fn(&Instance) -> &str;
        Instance::renamed => fn(Instance, &'a str) -> Instance;
        Instance::size => fn(&Instance) -> Size;
        [Instance::jobs, Instance::machines, Instance::levels] => [fn(&Instance) -> usize; 3];
        [Instance::job_name, Instance::machine_name] => [fn(&Instance, usize) -> &str; 2];
        Instance::decimals => fn(&Instance) -> u32;
        Instance::in_units => fn(&Instance, Time) -> Decimal;
        Instance::times => fn(&Instance, usize, usize) -> &[Time];
        Instance::due => fn(&Instance, usize) -> Option<Time>;
        [Instance::effective_due, Instance::release] => [fn(&Instance, usize) -> Time; 2];
        Instance::transport => fn(&Instance, usize) -> Time;
        Instance::weight => fn(&Instance, usize) -> Decimal;
        Instance::setup => fn(&Instance, usize, usize, usize) -> Time;
        [Instance::has_due_dates, Instance::has_releases] => [fn(&Instance) -> bool; 2];
        [Instance::has_weights, Instance::has_transport] => [fn(&Instance) -> bool; 2];
        Instance::has_setups => fn(&Instance) -> bool;
        Instance::default_objective => fn(&Instance) -> Objective;
        Instance::horizon => fn(&Instance) -> Time;
        InstanceBuilder::job => fn(InstanceBuilder, Job) -> InstanceBuilder;
        InstanceBuilder::machines => fn(InstanceBuilder, Vec<&'a str>) -> InstanceBuilder;
        InstanceBuilder::transport => fn(InstanceBuilder, [u32; 2]) -> InstanceBuilder;
        InstanceBuilder::setups::<i64> => fn(InstanceBuilder, Vec<Vec<Vec<i64>>>) -> InstanceBuilder;
        InstanceBuilder::build => fn(InstanceBuilder) -> Result<Instance, InstanceError>;
        Job::new::<Decimal> => fn(Vec<Vec<Decimal>>) -> Job;
        Job::name => fn(Job, String) -> Job;
        [Job::due, Job::release, Job::weight] => [fn(Job, Decimal) -> Job; 3];

        Method::ALL => &'static [Method];
        [Method::name, Method::summary] => [fn(Method) -> &'static str; 2];
        Method::is_exact => fn(Method) -> bool;
        Method::parameters => fn(Method) -> Vec<Parameter>;
        Objective::ALL => &'static [Objective];
        Objective::name => fn(Objective) -> &'static str;
        [Objective::Tmax, Objective::Makespan] => [Objective; 2];
        [Objective::TotalTardiness, Objective::WeightedTardiness] => [Objective; 2];
        Options::new => fn() -> Options;
        Options::method => fn(Options, Method) -> Options;
        Options::objective => fn(Options, Objective) -> Options;
        Options::time_limit => fn(Options, Duration) -> Options;
        [Options::evaluations, Options::stall, Options::seed] => [fn(Options, u64) -> Options; 3];
        Options::target => fn(Options, Decimal) -> Options;
        Options::threads => fn(Options, usize) -> Options;
        Options::simd => fn(Options, Simd) -> Options;
        Options::set => fn(Options, &'a str, f64) -> Options;
        Options::control => fn(Options, &Control) -> Options;
        Options::check => fn(&Options) -> Result<(), SolveError>;

        Order::new => fn(&Instance, Vec<usize>) -> Result<Order, OrderError>;
        Order::from_names => fn(&Instance, Vec<String>) -> Result<Order, OrderError>;
        |order| order.jobs().clone().rev().len() => fn(&Order) -> usize;
        |order| order.jobs().next() => fn(&Order) -> Option<usize>;
        Order::names => fn(&Order, &'a Instance) -> Vec<&'a str>;
        Program::new => fn(&'a Instance, Objective) -> Result<Program<'a>, SolveError>;
        Program::write_lp => fn(&Program<'a>, Vec<u8>) -> std::io::Result<()>;
        Program::write_mps => fn(&Program<'a>, Vec<u8>) -> std::io::Result<()>;
        Schedule::new => fn(&'a Instance, &Order) -> Schedule<'a>;
        Schedule::instance => fn(&Schedule<'a>) -> &'a Instance;
        Schedule::order => fn(&'a Schedule<'a>) -> &'a Order;
        [Schedule::start, Schedule::end] => [fn(&Schedule<'a>, usize, usize, usize) -> Time; 2];
        [Schedule::completion, Schedule::tardiness] => [fn(&Schedule<'a>, usize) -> Time; 2];
        Schedule::value => fn(&Schedule<'a>, Objective) -> Decimal;

        Simd::available => fn() -> Vec<Simd>;
        Simd::detect => fn() -> Result<Simd, ParseError>;
        Simd::name => fn(Simd) -> &'static str;
        [Simd::Scalar, Simd::Sse4, Simd::Neon, Simd::Avx2, Simd::Avx512] => [Simd; 5];
        Solution::status => fn(&Solution) -> Status;
        Solution::gap => fn(&Solution) -> f64;
        Status::name => fn(Status) -> &'static str;
        [Status::Optimal, Status::Feasible] => [Status; 2];
        Stop::name => fn(Stop) -> &'static str;
        [Stop::Proved, Stop::TimeLimit, Stop::EvaluationLimit, Stop::Stalled] => [Stop; 4];
        [Stop::Target, Stop::Interrupted, Stop::Finished] => [Stop; 3];
    }
}

#[expect(dead_code, reason = "compiling it is the test")]
fn fields(it: Solution, step: Improvement, progress: Progress, parameter: Parameter) {
    typed! {
        (it.method, it.objective, it.order) => (&'static str, Objective, Order);
        (it.value, it.bound, it.stop, it.simd) => (Decimal, Decimal, Stop, Simd);
        (it.evaluations, it.elapsed, it.seed, it.trace) => (u64, Duration, u64, Vec<Improvement>);
        (step.value, step.evaluations, step.elapsed) => (Decimal, u64, Duration);
        (progress.value, progress.bound) => (Decimal, Decimal);
        [parameter.name, parameter.meaning] => [&'static str; 2];
        parameter.default => Option<String>;
    }
}

#[expect(dead_code, reason = "compiling it is the test")]
fn errors(instance: InstanceError, order: OrderError, solve: SolveError) {
    fn is<T>(_: T) {}
    match instance {
        InstanceError::Empty(what) => is::<&'static str>(what),
        InstanceError::Limit { what, count, limit, .. } => {
            is::<(&'static str, u128, u128)>((what, count, limit))
        }
        InstanceError::Invalid { place, cause, .. } => is::<[String; 2]>([place, cause]),
        _ => {}
    }
    match order {
        OrderError::Unknown { position, job, .. } | OrderError::Repeated { position, job, .. } => {
            is::<(usize, String)>((position, job))
        }
        OrderError::Missing { job, given, jobs, .. } => {
            is::<(String, usize, usize)>((job, given, jobs))
        }
        _ => {}
    }
    match solve {
        SolveError::UnknownParameter { method, name, known, .. } => {
            is::<(&'static str, String, Vec<&'static str>)>((method, name, known))
        }
        SolveError::BadValue { name, value, expected, .. } => {
            is::<(&'static str, String, String)>((name, value, expected))
        }
        SolveError::TooLarge(text) | SolveError::Unavailable(text) | SolveError::Solver(text) => {
            is::<String>(text)
        }
        _ => {}
    }
}

#[test]
fn ga_sa_and_ts_keep_their_orders() -> Result<(), Box<dyn Error>> {
    let instance = Generator::new("12x6x3".parse()?, 7).instance(Scenario::ALL[2])?;
    for (method, order) in [
        ("ga", "J5 J1 J7 J12 J11 J3 J2 J9 J8 J4 J6 J10"),
        ("sa", "J1 J5 J8 J7 J12 J4 J2 J11 J3 J9 J6 J10"),
        ("ts", "J1 J2 J7 J5 J12 J11 J3 J9 J8 J4 J6 J10"),
    ] {
        let options = Options::new().method(method.parse()?).seed(3).evaluations(2000);
        assert_eq!(solve(&instance, &options)?.order.names(&instance).join(" "), order);
    }
    Ok(())
}
