//! A program written against the second release, 91e2552. It names every item that `rpfs` exports
//! there, so it stops compiling when one breaks. It is never changed: a later release gets a file
//! of its own.
#![allow(clippy::type_complexity)]

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::time::Duration;

use rpfs::files::{
    self, Column, DateOrder, DecimalMark, Detail, DetailValue, Error, JobDetails, Reader, Reading,
    Rows, ScheduleWriter,
};
use rpfs::{
    BatchError, Calendar, Control, DateTime, Decimal, Down, Evaluator, Feature, Generator,
    Improvement, Instance, InstanceBuilder, InstanceError, Job, Method, Objective, Operation,
    Options, Order, OrderError, Parameter, ParseError, Plan, Program, Progress, Scenario, Schedule,
    Shifts, Simd, Size, Solution, SolveError, Status, Stop, Time, Unit, limits,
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

/// Compiles only if each function takes whatever fits its arguments here, and gives this result.
macro_rules! signatures {
    ($(
        $($path:ident)::+ $(::<$($given:ident),+>)? $([$($generics:tt)*])? =>
            ($($argument:ident: $type:ty),*) $(-> $result:ty)?;
    )+) => {
        $(const _: () = {
            #[expect(dead_code, reason = "compiling it is the test")]
            fn call<$($($generics)*)?>($($argument: $type),*) $(-> $result)? {
                $($path)::+ $(::<$($given),+>)? ($($argument),*)
            }
        };)+
    };
}

/// Compiles only if each item has its type.
macro_rules! typed {
    ($($item:expr => $type:ty;)+) => { $(let _: $type = $item;)+ };
}

implement!([Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe]
    BatchError, Calendar, Column, Control, DateOrder, DateTime, Decimal, DecimalMark, Detail,
    DetailValue, Down, Feature, Generator, Improvement, Instance, InstanceBuilder, InstanceError,
    Job, JobDetails, Method, Objective, Operation, Options, Order, OrderError, Parameter,
    ParseError, Plan, Program, Progress, Reader, Reading, Rows, Scenario, Schedule, ScheduleWriter,
    Shifts, Simd, Size, Solution, SolveError, Status, Stop, Unit);
implement!([Clone + Debug + Send + Sync + Unpin] Evaluator);
implement!([std::error::Error + Send + Sync + Unpin + 'static] Error);
implement!([Copy] ScheduleWriter);
implement!([Copy + Eq]
    Calendar, Column, DateOrder, DecimalMark, Improvement, Method, Operation, Progress, Rows, Unit);
implement!([Copy + Eq + Hash]
    DateTime, Decimal, Feature, Objective, Scenario, Simd, Size, Status, Stop);
implement!([Eq] Detail, DetailValue, Down, Instance, JobDetails, Parameter, Plan, Shifts);
implement!([Eq + Hash] Order);
implement!([Ord] DateTime, Decimal, Scenario, Size, Unit);
implement!([Default]
    Calendar, Control, Decimal, DetailValue, InstanceBuilder, JobDetails, Method, Options, Plan,
    Reader);
implement!([Display]
    DateTime, Decimal, DetailValue, Method, Objective, Scenario, Simd, Size, Status, Stop, Unit);
implement!([FromStr<Err = ParseError>]
    DateOrder, Decimal, DecimalMark, Feature, Method, Objective, Rows, Scenario, Simd, Size, Stop,
    Unit);
implement!([FromStr] DateTime);
implement!([std::error::Error + Eq + 'static]
    BatchError, InstanceError, OrderError, ParseError, SolveError);
implement!([From<i32> + From<u32> + From<i64> + From<u64>] Decimal);

signatures! {
    rpfs::parse_duration => (text: &str) -> Result<Duration, ParseError>;
    files::read => (path: impl AsRef<Path>) -> Result<Reading, Error>;
    files::write_instance => (instance: &Instance, path: impl AsRef<Path>) -> Result<(), Error>;
    files::write_program => (program: &Program, path: impl AsRef<Path>) -> Result<(), Error>;
    files::check_output =>
        (path: impl AsRef<Path>, inputs: &[impl AsRef<Path>]) -> Result<(), Error>;
    files::instance_json => (instance: &Instance) -> String;
    files::read_plan =>
        (path: impl AsRef<Path>, today: &Instance) -> Result<(Plan, Vec<String>), Error>;
    files::read_plan_bytes => (
        name: &str,
        bytes: impl Into<Vec<u8>>,
        today: &Instance
    ) -> Result<(Plan, Vec<String>), Error>;
    files::parse_moment => (text: &str, instance: &Instance) -> Result<Decimal, ParseError>;
    rpfs::solve => (instance: &Instance, options: &Options) -> Result<Solution, SolveError>;
    rpfs::highs_is_at_work => () -> bool;
    files::plan_changes => (plan: &Plan, instance: &Instance) -> Vec<String>;

    Calendar::has_dates => (it: &Calendar) -> bool;
    Calendar::or => (it: Calendar, other: Calendar) -> Calendar;
    Calendar::time => (it: &Calendar, date: DateTime) -> Option<Decimal>;
    Calendar::date => (it: &Calendar, time: Decimal) -> Option<DateTime>;
    Calendar::date_text => (it: &Calendar, time: Decimal) -> Option<String>;
    Calendar::show => (it: &Calendar, time: Decimal) -> String;
    Calendar::day_text => (it: &Calendar, time: Decimal) -> String;
    Calendar::span_text => (it: &Calendar, length: Decimal) -> String;

    Control::new => () -> Control;
    Control::with_callback =>
        (callback: impl FnMut(&Improvement, &Order) -> ControlFlow<()> + Send + 'static) -> Control;
    Control::interrupt => (it: &Control);
    Control::is_interrupted => (it: &Control) -> bool;
    Control::progress => (it: &Control) -> Option<Progress>;

    Decimal::new => (units: i128, decimals: u32) -> Decimal;
    Decimal::floor_units => (it: Decimal, decimals: u32) -> i128;
    Decimal::abs => (it: Decimal) -> Decimal;
    Decimal::to_f64 => (it: Decimal) -> f64;

    Down::new => (from: impl Into<Decimal>, to: impl Into<Decimal>) -> Down;
    Down::on => (it: Down, machine: impl Into<String>) -> Down;
    Down::on_copy => (it: Down, machine: impl Into<String>, copy: usize) -> Down;
    Down::machine => (it: &Down) -> Option<&str>;
    Down::copy => (it: &Down) -> Option<usize>;
    Down::interval => (it: &Down) -> (Decimal, Decimal);

    Error::is_bad_input => (it: &Error) -> bool;

    Evaluator::new ['a] =>
        (instance: &'a Instance, objective: Objective) -> Result<Evaluator<'a>, ParseError>;
    Evaluator::length ['a] => (it: &Evaluator<'a>) -> usize;
    Evaluator::lanes ['a] => (it: &Evaluator<'a>) -> usize;
    Evaluator::decimals ['a] => (it: &Evaluator<'a>) -> u32;
    Evaluator::ceiling ['a] => (it: &Evaluator<'a>) -> Decimal;
    Evaluator::values::<J> ['a, J: Copy + Display + TryInto<usize>] =>
        (it: &mut Evaluator<'a>, orders: &[J]) -> Result<Vec<Decimal>, BatchError>;
    Evaluator::steps::<J> ['a, J: Copy + Display + TryInto<usize>] =>
        (it: &mut Evaluator<'a>, orders: &[J], take: impl FnMut(&[i128])) -> Result<(), BatchError>;

    Feature::name => (it: Feature) -> &'static str;

    Generator::new => (size: Size, seed: u64) -> Generator;
    Generator::with => (it: Generator, feature: Feature) -> Generator;
    Generator::instance => (it: &Generator, scenario: Scenario) -> Result<Instance, InstanceError>;

    Improvement::new => (value: Decimal, evaluations: u64, elapsed: Duration) -> Improvement;

    Instance::to_builder => (it: &Instance) -> InstanceBuilder;
    Instance::builder => (name: impl Into<String>) -> InstanceBuilder;
    Instance::name => (it: &Instance) -> &str;
    Instance::renamed => (it: Instance, name: impl Into<String>) -> Instance;
    Instance::calendar => (it: &Instance) -> Calendar;
    Instance::with_calendar => (it: Instance, calendar: Calendar) -> Instance;
    Instance::show => (it: &Instance, time: Time) -> String;
    Instance::size => (it: &Instance) -> Size;
    Instance::jobs => (it: &Instance) -> usize;
    Instance::machines => (it: &Instance) -> usize;
    Instance::levels => (it: &Instance) -> usize;
    Instance::job_levels => (it: &Instance, job: usize) -> usize;
    Instance::operations => (it: &Instance) -> usize;
    Instance::job_name => (it: &Instance, job: usize) -> &str;
    Instance::machine_name => (it: &Instance, machine: usize) -> &str;
    Instance::decimals => (it: &Instance) -> u32;
    Instance::in_units => (it: &Instance, time: Time) -> Decimal;
    Instance::times => (it: &Instance, job: usize, level: usize) -> &[Time];
    Instance::time => (it: &Instance, job: usize, level: usize, machine: usize) -> Option<Time>;
    Instance::route => (
        it: &Instance,
        job: usize,
        level: usize
    ) -> impl DoubleEndedIterator<Item = (usize, Time)> + Clone;
    Instance::due => (it: &Instance, job: usize) -> Option<Time>;
    Instance::effective_due => (it: &Instance, job: usize) -> Time;
    Instance::release => (it: &Instance, job: usize) -> Time;
    Instance::weight => (it: &Instance, job: usize) -> Decimal;
    Instance::transport => (it: &Instance, machine: usize) -> Time;
    Instance::setup => (it: &Instance, machine: usize, from: usize, to: usize) -> Time;
    Instance::copies => (it: &Instance, machine: usize) -> usize;
    Instance::shifts => (it: &Instance) -> &[Shifts];
    Instance::down => (it: &Instance) -> &[Down];
    Instance::working_time => (it: &Instance, machine: usize, copy: usize, until: Time) -> Time;
    Instance::pauses =>
        (it: &Instance, machine: usize, copy: usize) -> impl Iterator<Item = (Time, Time)>;
    Instance::interleaves => (it: &Instance) -> bool;
    Instance::mentions => (it: &Instance, job: usize) -> usize;
    Instance::now => (it: &Instance) -> Option<Time>;
    Instance::beyond_the_paper => (it: &Instance) -> Option<&'static str>;
    Instance::has_due_dates => (it: &Instance) -> bool;
    Instance::has_releases => (it: &Instance) -> bool;
    Instance::has_weights => (it: &Instance) -> bool;
    Instance::has_transport => (it: &Instance) -> bool;
    Instance::has_setups => (it: &Instance) -> bool;
    Instance::default_objective => (it: &Instance) -> Objective;
    Instance::horizon => (it: &Instance) -> Time;
    Instance::earlier_completion => (it: &Instance, job: usize) -> Option<Decimal>;
    Instance::replanned =>
        (it: &Instance, plan: &Plan, now: impl Into<Decimal>) -> Result<Instance, InstanceError>;

    InstanceBuilder::job => (it: InstanceBuilder, job: Job) -> InstanceBuilder;
    InstanceBuilder::machines => (
        it: InstanceBuilder,
        names: impl IntoIterator<Item = impl Into<String>>
    ) -> InstanceBuilder;
    InstanceBuilder::transport => (
        it: InstanceBuilder,
        delays: impl IntoIterator<Item = impl Into<Decimal>>
    ) -> InstanceBuilder;
    InstanceBuilder::setups::<T> [T: Into<Decimal>] => (
        it: InstanceBuilder,
        setups: impl IntoIterator<Item = impl IntoIterator<Item = impl IntoIterator<Item = T>>>
    ) -> InstanceBuilder;
    InstanceBuilder::copies =>
        (it: InstanceBuilder, copies: impl IntoIterator<Item = usize>) -> InstanceBuilder;
    InstanceBuilder::shifts => (it: InstanceBuilder, shifts: Shifts) -> InstanceBuilder;
    InstanceBuilder::down => (it: InstanceBuilder, down: Down) -> InstanceBuilder;
    InstanceBuilder::interleave => (it: InstanceBuilder, interleaves: bool) -> InstanceBuilder;
    InstanceBuilder::calendar => (it: InstanceBuilder, calendar: Calendar) -> InstanceBuilder;
    InstanceBuilder::build => (it: InstanceBuilder) -> Result<Instance, InstanceError>;

    Job::new::<T> [T: Into<Decimal>] =>
        (times: impl IntoIterator<Item = impl IntoIterator<Item = T>>) -> Job;
    Job::skipping::<T> [T: Into<Decimal>] =>
        (times: impl IntoIterator<Item = impl IntoIterator<Item = Option<T>>>) -> Job;
    Job::name => (it: Job, name: impl Into<String>) -> Job;
    Job::due => (it: Job, due: impl Into<Decimal>) -> Job;
    Job::release => (it: Job, release: impl Into<Decimal>) -> Job;
    Job::weight => (it: Job, weight: impl Into<Decimal>) -> Job;

    JobDetails::columns => (it: &JobDetails) -> impl Iterator<Item = &Detail>;

    Method::name => (it: Method) -> &'static str;
    Method::summary => (it: Method) -> &'static str;
    Method::is_exact => (it: Method) -> bool;
    Method::parameters => (it: Method) -> Vec<Parameter>;

    Objective::name => (it: Objective) -> &'static str;

    Options::new => () -> Options;
    Options::method => (it: Options, method: Method) -> Options;
    Options::objective => (it: Options, objective: Objective) -> Options;
    Options::then => (it: Options, objective: Objective) -> Options;
    Options::from_plan => (it: Options, plan: &Plan) -> Options;
    Options::time_limit => (it: Options, limit: Duration) -> Options;
    Options::evaluations => (it: Options, limit: u64) -> Options;
    Options::stall => (it: Options, evaluations: u64) -> Options;
    Options::target => (it: Options, target: impl Into<Decimal>) -> Options;
    Options::seed => (it: Options, seed: u64) -> Options;
    Options::threads => (it: Options, threads: usize) -> Options;
    Options::simd => (it: Options, simd: Simd) -> Options;
    Options::set => (it: Options, name: impl Into<String>, value: impl ToString) -> Options;
    Options::control => (it: Options, control: &Control) -> Options;
    Options::check => (it: &Options) -> Result<(), SolveError>;

    Order::new =>
        (instance: &Instance, jobs: impl IntoIterator<Item = usize>) -> Result<Order, OrderError>;
    Order::from_names => (
        instance: &Instance,
        names: impl IntoIterator<Item = impl AsRef<str>>
    ) -> Result<Order, OrderError>;
    Order::jobs =>
        (it: &Order) -> impl ExactSizeIterator<Item = usize> + DoubleEndedIterator + Clone;
    Order::names ['a] => (it: &Order, instance: &'a Instance) -> Vec<&'a str>;

    Plan::new => (order: impl IntoIterator<Item = impl Into<String>>) -> Plan;
    Plan::of => (schedule: &Schedule) -> Plan;
    Plan::operation => (
        it: Plan,
        job: impl Into<String>,
        level: usize,
        machine: impl Into<String>,
        copy: usize,
        start: impl Into<Decimal>
    ) -> Plan;
    Plan::lasting_until => (it: Plan, job: impl Into<String>, end: impl Into<Decimal>) -> Plan;
    Plan::made_at => (it: Plan, now: impl Into<Decimal>) -> Plan;
    Plan::dropped ['s] => (it: &'s Plan, instance: &Instance) -> Vec<&'s str>;
    Plan::added => (it: &Plan, instance: &Instance) -> Vec<usize>;
    Plan::order_for => (it: &Plan, instance: &Instance) -> Order;

    Program::new ['a] =>
        (instance: &'a Instance, objective: Objective) -> Result<Program<'a>, SolveError>;
    Program::breaking_ties ['a] => (
        instance: &'a Instance,
        first: Objective,
        then: Objective
    ) -> Result<Program<'a>, SolveError>;
    Program::write_lp ['a] => (it: &Program<'a>, out: impl Write) -> io::Result<()>;
    Program::write_mps ['a] => (it: &Program<'a>, out: impl Write) -> io::Result<()>;

    Progress::gap => (it: &Progress) -> f64;

    Reader::new => () -> Reader;
    Reader::instance => (it: Reader, which: impl ToString) -> Reader;
    Reader::rows => (it: Reader, rows: Rows) -> Reader;
    Reader::machines => (it: Reader, names: impl IntoIterator<Item = impl Into<String>>) -> Reader;
    Reader::ignore => (it: Reader, what: impl ToString) -> Reader;
    Reader::column => (it: Reader, role: Column, column: impl ToString) -> Reader;
    Reader::start => (it: Reader, date: impl ToString) -> Reader;
    Reader::unit => (it: Reader, unit: Unit) -> Reader;
    Reader::due_time => (it: Reader, time: impl ToString) -> Reader;
    Reader::uneven => (it: Reader, is_uneven: bool) -> Reader;
    Reader::interleave => (it: Reader, interleaves: bool) -> Reader;
    Reader::dates => (it: Reader, order: DateOrder) -> Reader;
    Reader::decimal => (it: Reader, mark: DecimalMark) -> Reader;
    Reader::encoding => (it: Reader, name: impl Into<String>) -> Reader;
    Reader::transport => (it: Reader, path: impl Into<PathBuf>) -> Reader;
    Reader::setups => (it: Reader, path: impl Into<PathBuf>) -> Reader;
    Reader::read => (it: &Reader, path: impl AsRef<Path>) -> Result<Reading, Error>;
    Reader::read_bytes =>
        (it: &Reader, name: &str, bytes: impl Into<Vec<u8>>) -> Result<Reading, Error>;
    Reader::read_all => (it: &Reader, paths: &[impl AsRef<Path>]) -> Result<Reading, Error>;
    Reader::read_all_bytes =>
        (it: &Reader, files: impl IntoIterator<Item = (String, Vec<u8>)>) -> Result<Reading, Error>;
    Reader::set => (it: Reader, flag: &str, value: &str) -> Result<Reader, ParseError>;

    Reading::instance => (it: &Reading) -> &Instance;
    Reading::into_instance => (it: Reading) -> Instance;
    Reading::calendar => (it: &Reading) -> Calendar;
    Reading::details => (it: &Reading) -> &JobDetails;
    Reading::warnings => (it: &Reading) -> &[String];
    Reading::note => (it: &Reading) -> &str;
    Reading::account => (it: &Reading) -> String;

    Scenario::number => (it: Scenario) -> u8;
    Scenario::tardiness_factor => (it: Scenario) -> f64;
    Scenario::range_factor => (it: Scenario) -> f64;

    Schedule::new ['a] => (instance: &'a Instance, order: &Order) -> Schedule<'a>;
    Schedule::instance ['a] => (it: &Schedule<'a>) -> &'a Instance;
    Schedule::order ['a, 's] => (it: &'s Schedule<'a>) -> &'s Order;
    Schedule::operation ['a] =>
        (it: &Schedule<'a>, job: usize, level: usize, machine: usize) -> Option<Operation>;
    Schedule::jobs ['a] => (it: &Schedule<'a>) -> Vec<usize>;
    Schedule::operations ['a, 's] => (it: &'s Schedule<'a>) -> impl Iterator<Item = Operation>;
    Schedule::previous_on_copy ['a] =>
        (it: &Schedule<'a>, operation: &Operation) -> Option<Operation>;
    Schedule::start ['a] => (it: &Schedule<'a>, job: usize, level: usize, machine: usize) -> Time;
    Schedule::end ['a] => (it: &Schedule<'a>, job: usize, level: usize, machine: usize) -> Time;
    Schedule::completion ['a] => (it: &Schedule<'a>, job: usize) -> Time;
    Schedule::tardiness ['a] => (it: &Schedule<'a>, job: usize) -> Time;
    Schedule::value ['a] => (it: &Schedule<'a>, objective: Objective) -> Decimal;
    Schedule::chain ['a] => (it: &Schedule<'a>, objective: Objective) -> Vec<Operation>;

    ScheduleWriter::new ['a] =>
        (schedule: &'a Schedule<'a>, objective: Objective) -> ScheduleWriter<'a>;
    ScheduleWriter::solution ['a] =>
        (it: ScheduleWriter<'a>, solution: &'a Solution) -> ScheduleWriter<'a>;
    ScheduleWriter::then ['a] =>
        (it: ScheduleWriter<'a>, objective: Objective) -> ScheduleWriter<'a>;
    ScheduleWriter::warnings ['a] =>
        (it: ScheduleWriter<'a>, warnings: &'a [String]) -> ScheduleWriter<'a>;
    ScheduleWriter::details ['a] =>
        (it: ScheduleWriter<'a>, job_details: &'a JobDetails) -> ScheduleWriter<'a>;
    ScheduleWriter::write ['a] =>
        (it: &ScheduleWriter<'a>, path: impl AsRef<Path>) -> Result<(), Error>;
    ScheduleWriter::check_size =>
        (instance: &Instance, name: impl AsRef<Path>) -> Result<(), Error>;
    ScheduleWriter::content ['a] =>
        (it: &ScheduleWriter<'a>, name: impl AsRef<Path>) -> Result<Vec<u8>, Error>;
    ScheduleWriter::result ['a] => (it: &ScheduleWriter<'a>) -> String;
    ScheduleWriter::summary ['a] => (it: &ScheduleWriter<'a>) -> Vec<String>;

    Shifts::new::<T> [T: Into<Decimal>] =>
        (period: impl Into<Decimal>, open: impl IntoIterator<Item = (T, T)>) -> Shifts;
    Shifts::on => (it: Shifts, machine: impl Into<String>) -> Shifts;
    Shifts::machine => (it: &Shifts) -> Option<&str>;
    Shifts::period => (it: &Shifts) -> Decimal;
    Shifts::open => (it: &Shifts) -> &[(Decimal, Decimal)];

    Simd::available => () -> Vec<Simd>;
    Simd::detect => () -> Result<Simd, ParseError>;
    Simd::name => (it: Simd) -> &'static str;

    Size::new => (jobs: usize, machines: usize, levels: usize) -> Result<Size, InstanceError>;
    Size::jobs => (it: Size) -> usize;
    Size::machines => (it: Size) -> usize;
    Size::levels => (it: Size) -> usize;
    Size::operations => (it: Size) -> usize;
    Size::setups => (it: Size) -> Result<usize, InstanceError>;

    Solution::new => (method: &'static str, schedule: &Schedule, objective: Objective) -> Solution;
    Solution::status => (it: &Solution) -> Status;
    Solution::gap => (it: &Solution) -> f64;

    Status::name => (it: Status) -> &'static str;

    Stop::name => (it: Stop) -> &'static str;

    Unit::seconds => (it: Unit) -> i64;
}

#[expect(dead_code, reason = "compiling it is the test")]
fn constants_and_variants() {
    typed! {
        0_i64 => Time;
        const { DateTime::constant(2027, 1, 4, 8, 0, 0, 0) } => DateTime;
        const { [limits::JOBS, limits::MACHINES, limits::LEVELS, limits::PASSES] } => [usize; 4];
        const { [limits::OPERATIONS, limits::SETUPS, limits::THREADS] } => [usize; 3];
        const { [limits::COPIES, limits::INTERVALS] } => [usize; 2];
        const { [limits::FILE_BYTES, limits::NON_ZEROS] } => [u64; 2];
        const { (limits::MAGNITUDE, limits::DECIMALS) } => (i64, u32);
        const { [Decimal::ZERO, Decimal::new(1, 0)] } => [Decimal; 2];
        const { [Feature::ALL, Feature::SHOP] } => [&'static [Feature]; 2];
        const { JobDetails::NONE } => &'static JobDetails;
        const { Method::ALL } => &'static [Method];
        const { Objective::ALL } => &'static [Objective];
        const { Scenario::ALL } => [Scenario; 4];

        [Column::Job, Column::Level, Column::Machine, Column::Step, Column::Time] => [Column; 5];
        [Column::Due, Column::Release, Column::Weight] => [Column; 3];
        [Column::Product, Column::Quantity] => [Column; 2];
        [Feature::Release, Feature::Weight, Feature::Transport, Feature::Setups] => [Feature; 4];
        [Feature::Skips, Feature::Uneven, Feature::Copies, Feature::Shifts] => [Feature; 4];
        [Feature::Down, Feature::Interleave] => [Feature; 2];
        [Objective::Tmax, Objective::Makespan, Objective::LateJobs] => [Objective; 3];
        [Objective::TotalTardiness, Objective::WeightedTardiness] => [Objective; 2];
        Objective::TotalCompletion => Objective;
        [Simd::Scalar, Simd::Sse4, Simd::Neon, Simd::Avx2, Simd::Avx512] => [Simd; 5];
        [Status::Optimal, Status::Feasible] => [Status; 2];
        [Stop::Proved, Stop::TimeLimit, Stop::EvaluationLimit, Stop::Stalled] => [Stop; 4];
        [Stop::Target, Stop::Interrupted, Stop::Finished] => [Stop; 3];
        InstanceError::Empty => fn(&'static str) -> InstanceError;
        [SolveError::TooLarge, SolveError::Unsupported] => [fn(String) -> SolveError; 2];
        [SolveError::Unavailable, SolveError::Solver] => [fn(String) -> SolveError; 2];
    }
}

#[expect(dead_code, reason = "compiling it is the test")]
fn fields(it: Solution, step: Improvement, progress: Progress, parameter: Parameter) {
    typed! {
        (it.method, it.objective, it.then) => (&'static str, Objective, Option<Objective>);
        (it.order, it.value, it.bound, it.stop, it.simd) => (Order, Decimal, Decimal, Stop, Simd);
        (it.evaluations, it.elapsed, it.seed, it.trace) => (u64, Duration, u64, Vec<Improvement>);
        (step.value, step.evaluations, step.elapsed) => (Decimal, u64, Duration);
        (progress.value, progress.bound) => (Decimal, Decimal);
        [parameter.name, parameter.meaning] => [&'static str; 2];
        (parameter.default,) => (Option<String>,);
    }
}

#[expect(dead_code, reason = "compiling it is the test")]
fn further_fields(it: Operation, error: BatchError) {
    typed! {
        [it.job, it.level, it.machine, it.copy] => [usize; 4];
        [it.start, it.end, it.setup] => [Time; 3];
        (error.index, error.cause) => (usize, String);
    }
}

/// A program may spell these out in full, so they can gain no field and no variant.
#[expect(dead_code, reason = "compiling it is the test")]
fn exhaustive_types(calendar: Calendar, details: JobDetails, detail: Detail, value: DetailValue) {
    let Calendar { start, unit } = calendar;
    let JobDetails { product, quantity, others } = details;
    let Detail { label, values } = detail;
    typed! {
        (start, unit) => (Option<DateTime>, Option<Unit>);
        ([product, quantity], others) => ([Option<Detail>; 2], Vec<Detail>);
        (label, values) => (String, Vec<DetailValue>);
        Calendar { start, unit } => Calendar;
        |(Rows::Jobs | Rows::Machines)| () => fn(Rows);
        |(DateOrder::DayFirst | DateOrder::MonthFirst)| () => fn(DateOrder);
        |(DecimalMark::Point | DecimalMark::Comma)| () => fn(DecimalMark);
    }
    match value {
        DetailValue::Empty => {}
        DetailValue::Text(text) => is::<String>(text),
        DetailValue::Number(number) => is::<Decimal>(number),
        DetailValue::Date(date) => is::<DateTime>(date),
    }
}

#[expect(dead_code, reason = "compiling it is the test")]
fn errors(instance: InstanceError, order: OrderError, solve: SolveError) {
    match instance {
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
        OrderError::TooOften { position, job, levels, .. } => {
            is::<(usize, String, usize)>((position, job, levels))
        }
        OrderError::TooSeldom { job, given, levels, .. } => {
            is::<(String, usize, usize)>((job, given, levels))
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
        _ => {}
    }
}

fn is<T>(_: T) {}

#[test]
fn names_still_parse() -> Result<(), ParseError> {
    let methods = "auto bb ig beam ga sa ts neh edd mip";
    for name in methods.split(' ') {
        assert_eq!(name.parse::<Method>()?.name(), name);
    }
    let objectives = "tmax makespan total-tardiness weighted-tardiness total-completion late-jobs";
    for name in objectives.split(' ') {
        assert_eq!(name.parse::<Objective>()?.name(), name);
    }
    let features = "release weight transport setups skips uneven copies shifts down interleave";
    for name in features.split(' ') {
        assert_eq!(name.parse::<Feature>()?.name(), name);
    }
    for name in ["seconds", "minutes", "hours", "days", "weeks"] {
        assert_eq!(name.parse::<Unit>()?.to_string(), name);
    }
    Ok(())
}
