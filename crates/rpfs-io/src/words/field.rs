//! What a label says in a planner's tables, where a [`Role`] is not enough.

use super::{Meaning, Word, is_literal, look_up_whole, stem_of, words};
use crate::base::Role;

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
        let words = words(stem_of(label));
        let whole = look_up_whole(&words);
        let as_whole = FIELDS.iter().find(|row| whole.means_any(row.0));
        let fits = |(needed, allowed, _): &&(&[Meaning], &[Meaning], Field)| {
            let is_known = |word: &Word| {
                [needed, allowed, &[Meaning::Filler][..]].iter().any(|it| word.means_any(it))
            };
            let is_allowed = |word: &Word| is_known(word) || word.is_number();
            words.iter().any(|word| word.means_any(needed)) && words.iter().all(is_allowed)
        };
        let by_role = || (Role::of(label) == Some(Role::Machine)).then_some(Self::Station);
        as_whole.or_else(|| FIELDS.iter().find(fits)).map(|row| row.2).or_else(by_role)
    }
}

/// `All`, `*` or `Whole shop`, in the place of a station or a product.
pub(crate) fn is_all(cell: &str) -> bool {
    let words = words(cell);
    let allowed = [Meaning::All, Meaning::Machine, Meaning::Shop, Meaning::Product];
    let is_allowed = |word: &Word| word.means_any(&allowed) || word.means(Meaning::Filler);
    cell == "*" || words.iter().any(|it| it.means(Meaning::All)) && words.iter().all(is_allowed)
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
