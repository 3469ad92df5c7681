//! What a file says in the place of flags: `Start`, `Unit`, `Due time` and `Interleave`.
//!
//! Each is a label with its value beside or under it, on a sheet of its own or over or beside a
//! table. They are taken out of the cells before those are cut into tables.

use jiff::civil::DateTime;

use crate::base::error::{ReadError, Result, quoted};
use crate::cells::{Area, Row, Sheet, values_in};
use crate::ledger::Ledger;
use crate::values::clock::time_of_day;
use crate::values::dates::DateText;
use crate::values::units::unit_named;
use crate::words::{Field, Meaning, Topic, Word, look_up, look_up_whole, words};
use crate::{Calendar, DateOrder, ReadOptions};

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
        let cases = [
            (is_start && time_of_day(value).is_some(), Self::StartClock),
            (is_start, Self::Start),
            (
                says(&[Unit], &[Time]) || says(&[Time], &[]) && unit_named(value).is_some(),
                Self::Unit,
            ),
            (is_due && says(&[Time, Clock, Hours], &[Due, Delivery, Day]), Self::DueTime),
            (says(&[Interleave], &[Level]), Self::Interleave),
        ];
        cases.into_iter().find(|&(holds, _)| holds).map(|(_, key)| key)
    }

    /// Whether a value will do, and else what it should be.
    fn check(self, value: &str) -> Result<(), &'static str> {
        let (fits, wanted) = match self {
            Self::Start => (DateText::of(value).is_some(), "a date; write 2027-01-04 08:00"),
            Self::Unit => (unit_named(value).is_some(), "a unit; write minutes, hours or days"),
            Self::StartClock | Self::DueTime => {
                (time_of_day(value).is_some(), "a time of day; write 17:00")
            }
            Self::Interleave => (yes_or_no(value).is_some(), "yes or no"),
        };
        if fits { Ok(()) } else { Err(wanted) }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Start => "the start",
            Self::StartClock => "the start's time of day",
            Self::Unit => "the unit",
            Self::DueTime => "the hour of due dates",
            Self::Interleave => "whether levels interleave",
        }
    }

    fn has_flag(self, options: &ReadOptions) -> bool {
        match self {
            Self::Start | Self::StartClock => options.start.is_some(),
            Self::Unit => options.unit.is_some(),
            Self::DueTime => options.due_time.is_some(),
            Self::Interleave => options.interleave.is_some(),
        }
    }
}

pub(crate) fn yes_or_no(cell: &str) -> Option<bool> {
    match look_up(cell) {
        entry if entry.means(Meaning::Yes) || ["1", "✓", "✔", "○", "●"].contains(&cell) => {
            Some(true)
        }
        entry => (entry.means(Meaning::No) || cell == "0").then_some(false),
    }
}

struct Setting {
    key: Key,
    value: String,
    /// Of the label and the value, and the value's cell in words.
    area: Area,
    place: String,
    /// Whether a title or the sheet's name says that these are settings.
    is_titled: bool,
}

#[derive(Default)]
pub(crate) struct Settings(Vec<Setting>);

impl Settings {
    /// Takes the settings out of the sheets.
    pub(crate) fn take(sheets: &mut [Sheet]) -> Result<Self> {
        let mut all = Vec::new();
        for sheet in sheets.iter_mut().filter(|it| !it.is_hidden || is_title(it.caption())) {
            let mut own = find(sheet);
            // Alone, `Due time` may as well be a row of a table that has its jobs across.
            if own.iter().any(|it| it.is_titled || matches!(it.key, Key::Start | Key::Unit)) {
                for setting in own.iter().filter(|it| it.key.check(&it.value).is_ok()) {
                    sheet.erase(&setting.area)?;
                }
                all.append(&mut own);
            }
        }
        Ok(Self(all))
    }

    /// The flags, with what they leave open from the file. A faulty setting is refused only if the
    /// file `needs` its settings: beside a plain table it may be a remark.
    pub(crate) fn under(
        &self,
        flags: &ReadOptions,
        needs: bool,
        ledger: &mut Ledger,
    ) -> Result<ReadOptions> {
        let value = |key: Key| match self.get(key, flags.dates) {
            _ if key.has_flag(flags) => Ok(None),
            Err(_) if !needs => Ok(None),
            found => found,
        };
        let mut options = flags.clone();
        if let Some(start) = value(Key::Start)? {
            options.start = Some(match value(Key::StartClock)?.and_then(|it| time_of_day(&it)) {
                Some(clock) => format!("{} {}", &start[..10], crate::values::clock::show(clock)),
                None => start,
            });
        }
        options.unit = flags.unit.or(value(Key::Unit)?.and_then(|it| unit_named(&it)));
        options.due_time = options.due_time.or(value(Key::DueTime)?);
        options.interleave =
            flags.interleave.or(value(Key::Interleave)?.and_then(|it| yes_or_no(&it)));
        for it in self.0.iter().filter(|it| it.key.check(&it.value).is_ok()) {
            let fate = match value(it.key)? {
                Some(value) => {
                    ledger.note(format!("{} from {}: {value}", it.key.name(), it.place));
                    Ok(it.key.name())
                }
                None if it.key.has_flag(flags) => Err("a flag takes its place"),
                None => Err("it does not give one clear value"),
            };
            ledger.setting(&it.area, fate);
        }
        Ok(options)
    }

    /// What a table of settings makes part of the instance, as the keys of a JSON file are.
    pub(crate) fn calendar(&self, order: Option<DateOrder>) -> Calendar {
        let is_titled = |key| self.0.iter().any(|it| it.key == key && it.is_titled);
        let value = |key| self.get(key, order).ok().flatten().filter(|_| is_titled(key));
        let clock = value(Key::StartClock).and_then(|it| time_of_day(&it));
        let start = value(Key::Start).and_then(|it| it.parse::<DateTime>().ok());
        let at = |start: DateTime| {
            clock.map_or(Some(start), |it| start.start_of_day().checked_add(it).ok())
        };
        Calendar {
            start: start.and_then(at),
            unit: value(Key::Unit).and_then(|it| unit_named(&it)),
        }
    }

    /// The one value of a key, with a date in the form `2027-01-04 08:00:00`.
    fn get(&self, key: Key, order: Option<DateOrder>) -> Result<Option<String>> {
        let mut found: Option<(String, &str)> = None;
        for Setting { value, place, .. } in self.0.iter().filter(|it| it.key == key) {
            let wrong = |wanted| ReadError::at(place, format!("{} is not {wanted}", quoted(value)));
            key.check(value).map_err(wrong)?;
            let value = match (DateText::of(value), unit_named(value)) {
                (Some(date), _) => {
                    let date = date.resolve(value, date.shows().or(order));
                    date.map_err(|it| it.within(place))?.to_string().replace('T', " ")
                }
                (_, Some(unit)) => unit.to_string(),
                _ => value.clone(),
            };
            let (first, there) = found.get_or_insert((value.clone(), place));
            if *first != value {
                let cause = format!("{} is {value} here and {first} in {there}", key.name());
                return Err(ReadError::at(place, cause));
            }
        }
        Ok(found.map(|(value, _)| value))
    }
}

fn is_title(text: &str) -> bool {
    Topic::of_title(text) == Some(Topic::Settings)
}

fn find(sheet: &Sheet) -> Vec<Setting> {
    let grid = &sheet.grid;
    let (mut found, mut is_titled) = (Vec::new(), is_title(sheet.caption()));
    for index in (0..grid.len()).filter(|&it| it < REACH || it + REACH >= grid.len()) {
        let row = grid.row(index);
        if row.filled().nth(1).is_none()
            && let Some(topic) = row.filled().find_map(Topic::of_title)
        {
            is_titled = topic == Topic::Settings || is_title(sheet.caption());
        }
        let below = |down: usize| {
            let next = (index + down < grid.len()).then(|| grid.row(index + down));
            next.filter(|it| it.number == row.number + down as u32)
        };
        for column in
            (0..row.len().min(REACH)).filter(|&it| row.get(it).starts_with(char::is_alphabetic))
        {
            let pair = beside(row, below(1), column, is_titled)
                .or_else(|| under(row, [below(1), below(2)], column, is_titled));
            found.extend(pair.map(|(key, value, [down, right])| {
                let (top, left) = (row.number as usize, column + 1);
                let cell = Area::cell(top + down, left + right.min(1));
                let place = [sheet.place(), format!("cell {cell}")].join(", ");
                let area = sheet.area(top..=top + down, left..=left + right);
                Setting {
                    key,
                    value,
                    area,
                    place: place.trim_start_matches(", ").into(),
                    is_titled,
                }
            }));
        }
    }
    found
}

/// A key, its value, and the rows down and the columns to the right that the value takes.
type Pair = (Key, String, [usize; 2]);

/// `Start, 2027-01-04`, perhaps with a time of day or a line of help after it, or `Unit: hours`.
fn beside(row: Row, below: Option<Row>, column: usize, is_titled: bool) -> Option<Pair> {
    let [label, next, after] = [0, 1, 2].map(|it| row.get(column + it));
    let is_first = column == 0 || row.get(column - 1).is_empty() || label.ends_with(':');
    let in_one_cell = label.split_once([':', '=', '：']).filter(|it| !it.1.is_empty());
    if let Some((label, value)) = in_one_cell.filter(|_| is_first && values_in(next) == 0) {
        let key = Key::of(label, value.trim()).filter(|it| it.check(value.trim()).is_ok())?;
        return Some((key, value.trim().into(), [0, 0]));
    }
    let key = (is_first && !next.is_empty()).then(|| Key::of(label, next))??;
    if key == Key::Start
        && after.contains(':')
        && time_of_day(after).is_some()
        && values_in(row.get(column + 3)) == 0
    {
        let date = next.trim_end_matches(" 0:00:00");
        return DateText::of(next).map(|_| (key, format!("{date} {after}"), [0, 2]));
    }
    // `Unit, Hours` may be a header, and `Unit, min, min` a row of units.
    let is_over_numbers =
        below.is_some_and(|it| crate::values::number::is_number(it.get(column + 1)));
    let is_of_a_table = values_in(after) > 0
        || unit_named(after).is_some()
        || Field::of(next).is_some() && key.check(next).is_err()
        || Key::of(next, "").is_some()
        || !is_titled && key == Key::Unit && is_over_numbers;
    let is_sure = is_titled || key != Key::StartClock && key.check(next).is_ok();
    (is_sure && !is_of_a_table).then(|| (key, next.into(), [0, 1]))
}

/// `Start, Unit` over one row of values.
fn under(
    row: Row,
    [next, after]: [Option<Row>; 2],
    column: usize,
    is_titled: bool,
) -> Option<Pair> {
    let next = next.filter(|_| after.is_none_or(|it| it.get(column).is_empty()))?;
    let key_of = |column: usize| {
        let value = next.get(column);
        Key::of(row.get(column), value).filter(|key| key.check(value).is_ok())
    };
    let key = key_of(column)?;
    let keys = (0..row.len().min(REACH)).filter_map(key_of).count();
    let has_end = row.filled().any(|it| Field::of(it) == Some(Field::To));
    let is_sure = keys == row.filled().count() && keys > 1 || is_titled && (keys > 1 || !has_end);
    is_sure.then(|| (key, next.get(column).into(), [1, 0]))
}
