//! What a label or a title says in a planner's tables, where a [`Role`] is not enough.

use super::label::{is_literal, split_unit};
use super::{Meaning, Role, Week, Word, look_up_whole, words};

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Field {
    Product,
    /// All of a product's stations in one cell.
    Route,
    Station,
    /// How many machines a station has.
    Copies,
    /// Which of a station's machines.
    Copy,
    From,
    To,
    Day,
    Date,
    Period,
    /// A shift's name, or its hours in one cell.
    Shift,
    /// Why no work is done.
    Reason,
}

/// A label is a field's if it has a word of the first list, and no word outside both lists.
/// Fillers and numbers do not count. The first row that fits gives the field.
const FIELDS: &[(&[Meaning], &[Meaning], Field)] = {
    use Meaning::*;
    const MOMENT: &[Meaning] = &[Date, Time, Clock, Hours, Day, Shift, Down, Break, Plan];
    &[
        (&[Begin], MOMENT, Field::From),
        (&[End], MOMENT, Field::To),
        (&[From], MOMENT, Field::From),
        (&[To], MOMENT, Field::To),
        (&[Routing], &[Product, Step, Machine, Shop], Field::Route),
        (&[Product], &[Name, Id, Job], Field::Product),
        (&[Copy], &[Machine, Id], Field::Copy),
        (&[Copies, Capacity, Quantity], &[Machine, Shop, Id, Release, Plan], Field::Copies),
        (&[Machine, Shop], &[Id, Name, Step], Field::Station),
        (&[Period], &[All], Field::Period),
        (&[Date], &[Down, Day], Field::Date),
        (&[Day], &[Shift, Weeks, Plan], Field::Day),
        (&[Shift, Break], &[Time, Clock, Hours, Name], Field::Shift),
        (&[Reason, Down], &[Name, Day], Field::Reason),
    ]
};

impl Field {
    pub(crate) fn of(label: &str) -> Option<Self> {
        if is_literal(label) {
            return None;
        }
        // The corner of a matrix often says both, the side first. `Day(s)` is `Day`.
        let stem = label.split(['\\', '/', '(', '（']).next().unwrap_or("");
        let words = words(stem);
        let whole = look_up_whole(&words);
        let as_whole = FIELDS.iter().find(|row| row.0.iter().any(|&it| whole.means(it)));
        let fits = |(needed, allowed, _): &&(&[Meaning], &[Meaning], Field)| {
            let is_allowed = |word: &Word| {
                word.means_any(needed)
                    || word.means_any(allowed)
                    || word.means(Meaning::Filler)
                    || word.text.starts_with(|it: char| it.is_ascii_digit())
            };
            words.iter().any(|word| word.means_any(needed)) && words.iter().all(is_allowed)
        };
        let by_role = || (Role::of(label) == Some(Role::Machine)).then_some(Self::Station);
        as_whole.or_else(|| FIELDS.iter().find(fits)).map(|row| row.2).or_else(by_role)
    }
}

/// What a planner's table is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Topic {
    Orders,
    Routings,
    Stations,
    Shifts,
    Down,
    Settings,
}

impl Topic {
    /// By a sheet's name or a title. A longer line is help, and may speak of anything.
    pub(crate) fn of_title(title: &str) -> Option<Self> {
        const LONGEST: usize = 5;
        // `Machine downtime` is about down times.
        const TOPICS: [(&[Meaning], Topic); 6] = [
            (&[Meaning::Down], Topic::Down),
            (&[Meaning::Shift, Meaning::Break], Topic::Shifts),
            (&[Meaning::Routing], Topic::Routings),
            (&[Meaning::Settings], Topic::Settings),
            (&[Meaning::Job], Topic::Orders),
            (&[Meaning::Machine, Meaning::Shop, Meaning::Capacity], Topic::Stations),
        ];
        let words = words(split_unit(title).0);
        let whole = look_up_whole(&words);
        let as_whole = TOPICS.iter().find(|row| row.0.iter().any(|&it| whole.means(it)));
        let by_word = || TOPICS.iter().find(|row| words.iter().any(|it| it.means_any(row.0)));
        as_whole.or_else(by_word).filter(|_| words.len() <= LONGEST).map(|row| row.1)
    }

    /// By a row of labels that no other kind of table has. Down times look as shifts do.
    pub(crate) fn of_labels<'a>(labels: impl Iterator<Item = &'a str> + Clone) -> Option<Self> {
        let labels = labels.take(60);
        let fields: Vec<_> = labels.clone().filter_map(Field::of).collect();
        let roles: Vec<_> = labels.clone().filter_map(Role::of).collect();
        let has = |field| fields.contains(&field);
        let has_any = |wanted: &[Role]| roles.iter().any(|role| wanted.contains(role));
        let has_steps = has(Field::Station) || has(Field::Route) || has_any(&[Role::Step]);
        let has_facts = has_any(&[Role::Job, Role::Quantity, Role::Due, Role::Delivery]);
        let has_hours = has(Field::Shift) || has_any(&[Role::Time]);
        let signs = [
            (has(Field::Product) && has_steps, Self::Routings),
            (has(Field::Product) && has_facts, Self::Orders),
            (has(Field::From) && has(Field::To) || has(Field::Day) && has_hours, Self::Shifts),
            (labels.filter(|it| Week::is_days(it)).count() > 3, Self::Shifts),
            (has(Field::Date) && has(Field::Reason), Self::Down),
            (has(Field::Station) && has(Field::Copies), Self::Stations),
        ];
        signs.into_iter().find(|&(holds, _)| holds).map(|(_, topic)| topic)
    }

    /// Whether it is about the shop, and so goes with any table of times.
    pub(crate) fn is_of_the_shop(self) -> bool {
        !matches!(self, Self::Orders | Self::Routings)
    }
}

/// `All`, `*` or `Whole shop`, in the place of a station or a product.
pub(crate) fn is_all(cell: &str) -> bool {
    let words = words(cell);
    let allowed = [Meaning::All, Meaning::Machine, Meaning::Shop, Meaning::Product];
    cell == "*"
        || words.iter().any(|word| word.means(Meaning::All))
            && words.iter().all(|word| word.means_any(&allowed) || word.means(Meaning::Filler))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fields() {
        for (field, labels) in [
            (Some(Field::Product), "Product|Part No.|ITEM_CODE|Board type|Artikelnr|产品名称"),
            (Some(Field::Station), "Station|Work centre|Machine name|Arbeitsplatz|设备"),
            (Some(Field::Copies), "Machines|No. of machines|Count|Anzahl Maschinen|台数"),
            (Some(Field::From), "From|Shift start|Start time|Beginn|Hora de inicio|De|开始时间"),
            (Some(Field::To), "To|Until|End date|Bis|Heure de fin|終了時刻"),
            (Some(Field::Day), "Day|Day(s)|Weekdays|Day of week|Wochentag|星期"),
            (None, "Ship to|Part price|Laser|'Product|Start depth"),
        ] {
            labels.split('|').for_each(|label| assert_eq!(Field::of(label), field, "{label}"));
        }
    }
}
