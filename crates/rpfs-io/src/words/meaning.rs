//! The meanings that `words.csv` may give to a word. There, `JobPrefix` is `job-prefix`.

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Meaning {
    Job,
    /// A name that stands for the job's if there is no other: `product`.
    Name,
    /// Makes an identifier of any label that it ends: `Customer code`.
    Id,
    Level,
    Machine,
    Step,
    Time,
    Due,
    /// The due date alone or beside a word that means `by`: `Ship date`.
    Delivery,
    By,
    Release,
    Weight,
    Total,
    Average,
    Quantity,
    /// Is about neither times nor dates: `price`.
    Aside,
    /// Over a column, setup or transport times that stand beside the jobs' own.
    Delay,
    /// Adds nothing to the word beside it.
    Filler,
    Date,
    /// Ends the label of a date's time of day.
    Clock,
    /// Ends the label of a column of units.
    Unit,
    /// Shows that a weight is a mass.
    Mass,
    Per,
    Piece,
    /// Before a number, these name a job, a level or a machine: `J1`, `L1`, `M1`.
    JobPrefix,
    LevelPrefix,
    MachinePrefix,
    /// Beside machines numbered with this word, a column of another name is left out. Files that
    /// are in use rest on which words have this meaning, so no word gains or loses it.
    Series,
    /// A usual name for a machine: `oven`.
    Process,
    Setups,
    Transport,
    /// A title with this word may be about something else, as a sheet `Setup` may hold settings.
    Vague,
    /// May follow in a title: `Setup matrix`.
    Table,
    From,
    To,
    /// In the place of a due date.
    Never,
    /// In the place of any value.
    Unknown,
    Instance,
    /// Begins a note on a benchmark instance: `best`, `seed`.
    Result,
    Seconds,
    Minutes,
    Hours,
    Days,
    Weeks,
    /// A unit that is no other word, and so counts without brackets.
    Bare,
    /// A unit that is cut from a machine's name. As with `series`, no word gains or loses this.
    Cut,
    /// These two carry a number, as in `month:3`.
    Ordinal,
    Month,
    OrdinalEnding,
    /// May stand in a date, and adds nothing to it.
    DatePart,
    /// The rest count in a planner's tables only.
    Product,
    /// In a routing, these say that a time is for the whole order, or for one piece.
    Lot,
    Each,
    Routing,
    /// A station, in words that do not name a machine in a table of times: `department`.
    Shop,
    /// Over the number of a station's machines. A `capacity` may be hours instead.
    Copies,
    Capacity,
    /// Over the number of one of them.
    Copy,
    Shift,
    Break,
    Down,
    Reason,
    Begin,
    End,
    Day,
    Period,
    /// Carries its days, with Monday as 1: `weekday:1`, or `weekday:67` for the weekend.
    Weekday,
    /// Between two days or times, as in `Mon to Fri` and `Sat and Sun`.
    Through,
    And,
    /// In a title such as `Setups between products`.
    Between,
    /// In the place of a station or a product.
    All,
    Settings,
    /// Adds nothing to a setting's label: `Plan start`.
    Plan,
    Interleave,
    Yes,
    No,
    Currency,
    /// What an order waits for, and that it is there: `Matl avail`.
    Supply,
    Arrived,
    /// What a rate counts: `Throughput per hour`.
    Output,
}
