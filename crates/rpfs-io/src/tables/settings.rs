//! What a file says in the place of flags: `Start`, `Unit`, `Now` and the like.
//!
//! Each is a label with its value beside or under it, on a sheet of its own or over or beside a
//! table. They are taken out of the cells before those are cut into tables.

use jiff::civil::DateTime;
use rpfs_core::{Calendar, Objective};

use super::{Output, Style, TableKind, output};
use crate::base::{DateOrder, ReadError, ReadOptions, Result, Within, fault, first_case, quoted};
use crate::cells::{Area, Row, Sheet};
use crate::ledger::{Fate, Ledger};
use crate::values::{DateText, clock_text, is_number, time_of_day, values_in, yes_or_no};
use crate::words::{
    Field, Meaning, SETTINGS, Term, Terms, Topic, Word, look_up_whole, topic_of, unit_named, words,
};

pub(super) const KIND: TableKind = TableKind {
    rank: 4,
    write,
    template: TEMPLATE,
    labels: &[
        "Setting",
        "Value",
        "Start",
        "Unit",
        "Due time",
        "Interleave",
        "Now",
        "Overtake",
        "Objective",
        "Then",
    ],
    ..TableKind::new(SETTINGS, &[Meaning::Settings], |_| false)
};

const TEMPLATE: &str = "\
# Optional. When the plan begins and what its times count in. A due date without a time of day gets the due time. Overtake lets each machine have an order of its own. Further rows may be: Now; Objective; Then.
Setting,Value
Start,2027-01-04 06:00
Unit,minutes
Due time,17:00
Overtake,no";

fn write(style: Style<'_>) -> Output<'_> {
    let calendar = style.instance.calendar();
    let all = [
        ("start", calendar.start.map(|it| it.to_string().replace('T', " "))),
        ("unit", calendar.unit.map(|it| it.to_string())),
        ("interleave", style.instance.interleaves().then(|| "yes".into())),
    ];
    output(
        ["setting", "value"],
        all.into_iter().filter_map(|it| Some(vec![it.0.into(), it.1?.into()])),
    )
}

/// Settings are looked for in so many rows at each end of a sheet, and in so many columns.
const REACH: usize = 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Key {
    Start,
    /// The start's time of day, in a row of its own.
    StartClock,
    Unit,
    DueTime,
    Interleave,
    Now,
    Overtake,
    Objective,
    Then,
}

impl Key {
    fn of(label: &str, value: &str) -> Option<Self> {
        use Meaning::*;
        let words = words(label);
        let says = |needed: &[Meaning], allowed: &[Meaning]| {
            let is_allowed =
                |it: &Word| [needed, allowed, &[Filler, Plan]].iter().any(|m| it.means_any(m));
            needed.iter().any(|&it| look_up_whole(&words).means(it))
                || words.iter().any(|it| it.means_any(needed)) && words.iter().all(is_allowed)
        };
        let is_start = says(&[Begin], &[Date, Time, Clock, Day, Weeks, Period]);
        let is_due = words.iter().any(|it| it.means_any(&[Due, Delivery]));
        let is_unit = says(&[Unit], &[Time]) || says(&[Time], &[]) && unit_named(value).is_some();
        let terms = Terms::of_words(&words);
        first_case([
            (terms.has(Term::Now), Self::Now),
            (terms.has(Term::Overtake), Self::Overtake),
            (terms.has(Term::Objective), Self::Objective),
            (terms.has(Term::Then), Self::Then),
            (is_start && time_of_day(value).is_some(), Self::StartClock),
            (is_start, Self::Start),
            (is_unit, Self::Unit),
            (is_due && says(&[Time, Clock, Hours], &[Due, Delivery, Day]), Self::DueTime),
            (says(&[Interleave], &[Level]), Self::Interleave),
        ])
    }

    fn accepts(self, value: &str) -> bool {
        match self {
            Self::Start => DateText::of(value).is_some(),
            Self::Unit => unit_named(value).is_some(),
            Self::StartClock | Self::DueTime => time_of_day(value).is_some(),
            Self::Interleave | Self::Overtake => yes_or_no(value).is_some(),
            Self::Now => DateText::of(value).is_some() || is_number(value),
            Self::Objective | Self::Then => objective(value).is_some(),
        }
    }

    /// What it is called, and what its value should be.
    fn texts(self) -> (&'static str, &'static str) {
        match self {
            Self::Start => ("the start", "a date; write 2027-01-04 08:00"),
            Self::StartClock => ("the start's time of day", "a time of day; write 17:00"),
            Self::Unit => ("the unit", "a unit; write minutes, hours or days"),
            Self::DueTime => ("the hour of due dates", "a time of day; write 17:00"),
            Self::Interleave => ("whether levels interleave", "yes or no"),
            Self::Now => ("now", "a date; write 2027-01-04 08:00"),
            Self::Overtake => ("whether jobs overtake", "yes or no"),
            Self::Objective => ("the objective", OBJECTIVES),
            Self::Then => ("the second objective", OBJECTIVES),
        }
    }

    fn has_flag(self, options: &ReadOptions) -> bool {
        match self {
            Self::Start | Self::StartClock => options.start.is_some(),
            Self::Unit => options.unit.is_some(),
            Self::DueTime => options.due_time.is_some(),
            Self::Interleave => options.interleave.is_some(),
            Self::Now => options.now.is_some(),
            Self::Overtake | Self::Objective | Self::Then => false,
        }
    }

    /// Whether its label is too common a word to count without the title Settings.
    fn needs_title(self) -> bool {
        matches!(self, Self::StartClock | Self::Now | Self::Objective | Self::Then)
    }
}

const OBJECTIVES: &str = "an objective; write tmax, makespan, total-tardiness, weighted-tardiness, total-completion or late-jobs";

fn objective(value: &str) -> Option<Objective> {
    value.to_lowercase().replace([' ', '_'], "-").parse().ok()
}

struct Setting {
    key: Key,
    value: String,
    /// The cells of the label and the value, and the value's place for messages.
    area: Area,
    place: String,
    /// Whether a title or the sheet's name says that these are settings.
    is_titled: bool,
}

#[derive(Default)]
pub(crate) struct Settings(Vec<Setting>);

impl Settings {
    /// Takes the settings out of the sheets.
    pub(crate) fn take(sheets: &mut [Sheet], topics: &[Topic]) -> Result<Self> {
        let mut all = Vec::new();
        for sheet in sheets {
            let mut own = find(sheet, topics);
            // Alone, `Due time` may as well be a row of a table that has its jobs across.
            if own.iter().any(|it| it.is_titled || matches!(it.key, Key::Start | Key::Unit)) {
                for setting in own.iter().filter(|it| it.key.accepts(&it.value)) {
                    sheet.erase(&setting.area)?;
                }
                all.append(&mut own);
            }
        }
        Ok(Self(all))
    }

    /// The flags, with what they leave open from the file. A faulty setting is refused only if the
    /// file `needs` its settings: beside a plain table it may be a remark.
    pub(crate) fn merged(
        &self,
        flags: &ReadOptions,
        needs: bool,
        ledger: &Ledger,
    ) -> Result<ReadOptions> {
        let value = |key: Key| match self.get(key, flags.dates) {
            _ if key.has_flag(flags) => Ok(None),
            Err(_) if !needs => Ok(None),
            found => found,
        };
        let mut options = flags.clone();
        if let Some(start) = value(Key::Start)? {
            options.start = Some(match value(Key::StartClock)?.and_then(|it| time_of_day(&it)) {
                Some(clock) => format!("{} {}", &start[..10], clock_text(clock)),
                None => start,
            });
        }
        options.unit = flags.unit.or(value(Key::Unit)?.and_then(|it| unit_named(&it)));
        options.due_time = options.due_time.or(value(Key::DueTime)?);
        options.interleave =
            flags.interleave.or(value(Key::Interleave)?.and_then(|it| yes_or_no(&it)));
        let now = value(Key::Now)?;
        options.as_plant |=
            now.is_some() || value(Key::Overtake)?.and_then(|it| yes_or_no(&it)) == Some(true);
        options.as_plant |= flags.now.is_some() && self.0.iter().any(|it| it.key == Key::Now);
        options.now = options.now.or(now);
        [Key::Objective, Key::Then].into_iter().try_for_each(|it| value(it).map(drop))?;

        for it in self.0.iter().filter(|it| it.key.accepts(&it.value)) {
            let (name, _) = it.key.texts();
            let fate = match value(it.key)? {
                Some(value) => {
                    ledger.note(format!("{name} from {}: {value}", it.place));
                    Fate::Taken(name.into())
                }
                None if it.key.has_flag(flags) => Fate::LeftOut("a flag takes its place".into()),
                None => Fate::LeftOut("it does not give one clear value".into()),
            };
            ledger.enter_erased(&it.area, fate);
        }
        Ok(options)
    }

    /// The objective, and the one that breaks its ties.
    pub(crate) fn objectives(&self) -> [Option<Objective>; 2] {
        [Key::Objective, Key::Then].map(|key| objective(&self.get(key, None).ok()??))
    }

    /// The start and the unit from a table titled Settings, which are stored in the instance.
    pub(crate) fn calendar(&self, order: Option<DateOrder>) -> Calendar {
        let is_titled = |key| self.0.iter().any(|it| it.key == key && it.is_titled);
        let value = |key| self.get(key, order).ok().flatten().filter(|_| is_titled(key));
        let clock = value(Key::StartClock).and_then(|it| time_of_day(&it));
        let start = value(Key::Start).and_then(|it| it.parse::<DateTime>().ok());
        let at_clock = |start: DateTime| match clock {
            Some(clock) => start.start_of_day().checked_add(clock).ok(),
            None => Some(start),
        };
        let unit = value(Key::Unit).and_then(|it| unit_named(&it));
        Calendar { start: start.and_then(at_clock), unit }
    }

    /// The one value of a key, with a date in the form `2027-01-04 08:00:00` and any offset.
    fn get(&self, key: Key, order: Option<DateOrder>) -> Result<Option<String>> {
        let mut found: Option<(String, &str)> = None;
        for Setting { value, place, .. } in self.0.iter().filter(|it| it.key == key) {
            let (name, wanted) = key.texts();
            if !key.accepts(value) {
                return Err(ReadError::at(place, format!("{} is not {wanted}", quoted(value))));
            }
            let value = match (DateText::of(value), unit_named(value)) {
                (Some(date), _) => {
                    let (zone, date) = (date.zone(), date.resolve(value, date.shows().or(order)));
                    date.within(place)?.to_string().replace('T', " ") + &zone
                }
                (_, Some(unit)) => unit.to_string(),
                _ => value.clone(),
            };
            let (first, there) = found.get_or_insert((value.clone(), place));
            if *first != value {
                return Err(fault!("{name} is {value} here and {first} in {there}").within(place));
            }
        }
        Ok(found.map(|(value, _)| value))
    }
}

fn find(sheet: &Sheet, topics: &[Topic]) -> Vec<Setting> {
    let (grid, is_named) = (&sheet.grid, topic_of(sheet.caption(), topics) == Some(SETTINGS));
    let (mut found, mut is_titled) = (Vec::new(), is_named);
    let is_in_reach = |&it: &usize| it < REACH || it + REACH >= grid.len();
    for index in (0..grid.len()).filter(|_| !sheet.is_hidden || is_named).filter(is_in_reach) {
        let row = grid.row(index);
        if row.filled().count() == 1
            && let Some(topic) = row.filled().find_map(|it| topic_of(it, topics))
        {
            is_titled = topic == SETTINGS || is_named;
        }
        let below = [1, 2].map(|down| {
            let next = (index + down < grid.len()).then(|| grid.row(index + down));
            next.filter(|it| it.number == row.number + down as u32)
        });
        let is_label = |&it: &usize| row.get(it).starts_with(char::is_alphabetic);
        for column in (0..row.len().min(REACH)).filter(is_label) {
            let pair = beside(row, below[0], column, is_titled)
                .or_else(|| under(row, below, column, is_titled));
            let Some((key, value, [down, right])) = pair else { continue };
            let (top, left) = (row.number as usize, column + 1);
            let place = sheet.cell_place(&Area::cell(top + down, left + right.min(1)));
            let first = if is_titled && follows_index(row, column) { 1 } else { left };
            let area = sheet.area(top..=top + down, first..=left + right);
            found.push(Setting { key, value, area, place, is_titled });
        }
    }
    found
}

/// Whether only the row's number is before a column, as pandas writes it.
fn follows_index(row: Row, column: usize) -> bool {
    column == 1 && is_number(row.get(0))
}

/// A key, its value, and the rows down and the columns to the right that the value takes.
type Pair = (Key, String, [usize; 2]);

/// `Start, 2027-01-04`, perhaps with a time of day or a line of help after it, or `Unit: hours`.
fn beside(row: Row, below: Option<Row>, column: usize, is_titled: bool) -> Option<Pair> {
    let [label, next, after] = [0, 1, 2].map(|it| row.get(column + it));
    let is_first = column == 0
        || row.get(column - 1).is_empty()
        || label.ends_with(':')
        || is_titled && follows_index(row, column);
    let in_one_cell = label.split_once([':', '=', '：']).filter(|it| !it.1.is_empty());
    if let Some((label, value)) = in_one_cell.filter(|_| is_first && values_in(next) == 0) {
        let key = Key::of(label, value.trim()).filter(|it| {
            it.accepts(value.trim()) && (is_titled || *it == Key::StartClock || !it.needs_title())
        })?;
        return Some((key, value.trim().into(), [0, 0]));
    }
    let key = (is_first && !next.is_empty()).then(|| Key::of(label, next))??;
    let has_clock = after.contains(':') && time_of_day(after).is_some();
    if (key == Key::Start || key == Key::Now && is_titled)
        && has_clock
        && values_in(row.get(column + 3)) == 0
    {
        let date = next.trim_end_matches(" 0:00:00");
        return DateText::of(next).map(|_| (key, format!("{date} {after}"), [0, 2]));
    }
    // `Unit, Hours` may be a header, and `Unit, min, min` a row of units.
    let is_over_numbers = below.is_some_and(|it| is_number(it.get(column + 1)));
    let is_label = Field::of(next).is_some() && !key.accepts(next) || Key::of(next, "").is_some();
    let goes_on = values_in(after) > 0 || unit_named(after).is_some();
    let is_header = !is_titled && key == Key::Unit && is_over_numbers;
    let is_of_a_table = is_label || goes_on || is_header;
    let is_sure = is_titled || !key.needs_title() && key.accepts(next);
    (is_sure && !is_of_a_table).then(|| (key, next.into(), [0, 1]))
}

/// `Start, Unit` over one row of values.
fn under(row: Row, below: [Option<Row>; 2], column: usize, is_titled: bool) -> Option<Pair> {
    let next = below[0].filter(|_| below[1].is_none_or(|it| it.get(column).is_empty()))?;
    let key_of = |column: usize| {
        let value = next.get(column);
        Key::of(row.get(column), value).filter(|key| key.accepts(value))
    };
    let key = key_of(column)?;
    let keys = (0..row.len().min(REACH)).filter_map(key_of).count();
    let has_end = row.filled().any(|it| Field::of(it) == Some(Field::To));
    let is_all_keys = keys == row.filled().count();
    let is_sure = if keys > 1 { is_all_keys || is_titled } else { is_titled && !has_end };
    is_sure.then(|| (key, next.get(column).into(), [1, 0]))
}
