//! The meanings that `words.csv` may give to a word.

macro_rules! meanings {
    ($($(#[$about:meta])* $variant:ident $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Meaning {
            $($(#[$about])* $variant,)*
        }

        pub(super) const MEANINGS: &[(&str, Meaning)] = &[$(($name, Meaning::$variant),)*];
    };
}

meanings! {
    Job "job",
    /// A name that stands for the job's if there is no other: `product`.
    Name "name",
    /// Makes an identifier of any label that it ends: `Customer code`.
    Id "id",
    Level "level",
    Machine "machine",
    Step "step",
    Time "time",
    Due "due",
    /// The due date alone or beside a word that means `by`: `Ship date`.
    Delivery "delivery",
    By "by",
    Release "release",
    Weight "weight",
    Total "total",
    Average "average",
    Quantity "quantity",
    /// Is about neither times nor dates: `price`.
    Aside "aside",
    /// Over a column, setup or transport times that stand beside the jobs' own.
    Delay "delay",
    /// Adds nothing to the word beside it.
    Filler "filler",
    Date "date",
    /// Ends the label of a date's time of day.
    Clock "clock",
    /// Ends the label of a column of units.
    Unit "unit",
    /// Shows that a weight is a mass.
    Mass "mass",
    Per "per",
    Piece "piece",
    /// Before a number, these name a job, a level or a machine: `J1`, `L1`, `M1`.
    JobPrefix "job-prefix",
    LevelPrefix "level-prefix",
    MachinePrefix "machine-prefix",
    /// Beside machines numbered with this word, a column of another name is left out. Files that
    /// are in use rest on which words have this meaning, so no word gains or loses it.
    Series "series",
    /// A usual name for a machine: `oven`.
    Process "process",
    Setups "setups",
    Transport "transport",
    /// A title with this word may be about something else, as a sheet `Setup` may hold settings.
    Vague "vague",
    /// May follow in a title: `Setup matrix`.
    Table "table",
    From "from",
    To "to",
    /// In the place of a due date.
    Never "never",
    /// In the place of any value.
    Unknown "unknown",
    Instance "instance",
    /// Begins a note on a benchmark instance: `best`, `seed`.
    Result "result",
    Seconds "seconds",
    Minutes "minutes",
    Hours "hours",
    Days "days",
    Weeks "weeks",
    /// A unit that is no other word, and so counts without brackets.
    Bare "bare",
    /// A unit that is cut from a machine's name. As with `series`, no word gains or loses this.
    Cut "cut",
    /// These two carry a number, as in `month:3`.
    Ordinal "ordinal",
    Month "month",
    OrdinalEnding "ordinal-ending",
    /// May stand in a date, and adds nothing to it.
    DatePart "date-part",
    /// The rest count in a planner's tables only.
    Product "product",
    /// In a routing, these say that a time is for the whole order, or for one piece.
    Lot "lot",
    Each "each",
    Routing "routing",
    /// A station, in words that do not name a machine in a table of times: `department`.
    Shop "shop",
    /// Over the number of a station's machines. A `capacity` may be hours instead.
    Copies "copies",
    Capacity "capacity",
    /// Over the number of one of them.
    Copy "copy",
    Shift "shift",
    Break "break",
    Down "down",
    Reason "reason",
    Begin "begin",
    End "end",
    Day "day",
    Period "period",
    /// Carries its days, with Monday as 1: `weekday:1`, or `weekday:67` for the weekend.
    Weekday "weekday",
    /// Between two days or times, as in `Mon to Fri` and `Sat and Sun`.
    Through "through",
    And "and",
    /// In a title such as `Setups between products`.
    Between "between",
    /// In the place of a station or a product.
    All "all",
    Settings "settings",
    /// Adds nothing to a setting's label: `Plan start`.
    Plan "plan",
    Interleave "interleave",
    Yes "yes",
    No "no",
}
