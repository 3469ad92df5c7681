//! Days of the week, as a table of shifts names them: `Mon`, `Mo-Fr`, `Sat, Sun`, `daily`.

use std::sync::LazyLock;

use super::{Meaning, VOCABULARY, folded, is_unspaced, look_up};
use crate::base::unanimous;

const LIST_SIGNS: [char; 9] = [',', ';', '/', '+', '&', '、', '，', '،', '・'];
const RANGE_SIGNS: [char; 9] = ['-', '–', '—', '−', '~', '～', '〜', '至', '到'];

/// A set of days, with Monday as bit 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Days(u8);

impl Days {
    pub(crate) const ALL: Self = Self(0x7f);

    /// From digits, with Monday as 1.
    fn of_digits(digits: &str) -> Option<Self> {
        let day = |digit: u8| (b'1'..=b'7').contains(&digit).then(|| 1 << (digit - b'1'));
        digits.bytes().try_fold(0, |all, digit| Some(all | day(digit)?)).map(Self)
    }

    /// Each day, with Monday as 0.
    pub(crate) fn iter(self) -> impl Iterator<Item = i64> {
        (0..7).filter(move |day| self.0 >> day & 1 == 1)
    }

    /// A range may run over the week's end, as `Sun-Thu` does.
    fn through(self, last: Self) -> Option<Self> {
        let only = |days: Self| days.iter().next().filter(|_| days.0.is_power_of_two());
        let (first, last) = (only(self)?, only(last)?);
        let days = first..=first + (last - first).rem_euclid(7);
        Some(Self(days.fold(0, |all, day| all | 1 << (day % 7))))
    }
}

static WEEKS: LazyLock<Vec<Week>> = LazyLock::new(|| {
    let name = |(_, name, digits): &(_, String, String)| {
        (bare(name), Days::of_digits(digits).expect("words.csv has the weekdays 1 to 7"))
    };
    let languages = VOCABULARY.weekdays.chunk_by(|a, b| a.0 == b.0);
    languages.map(|rows| Week { names: rows.iter().map(name).collect() }).collect()
});

/// One language's names for the days. `Do` is Thursday in German and Sunday in Spanish, so a table
/// is read in one language.
pub(crate) struct Week {
    /// Without spaces or signs.
    names: Vec<(String, Days)>,
}

impl Week {
    /// The first language that reads most of `cells`.
    pub(crate) fn of<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> &'static Self {
        let unread = |week: &&Self| cells.clone().filter(|it| week.days(it).is_none()).count();
        WEEKS.iter().min_by_key(unread).expect("words.csv has weekdays")
    }

    /// Whether a text names days in words, in any language.
    pub(crate) fn is_days(text: &str) -> bool {
        text.len() < 100
            && !text.contains(char::is_numeric)
            && WEEKS.iter().any(|week| week.days(text).is_some())
    }

    pub(crate) fn days(&self, text: &str) -> Option<Days> {
        let text = folded(text).replace("-feira", "").replace("..", "-");
        let parts = text.split(LIST_SIGNS).filter(|part| !part.trim().is_empty());
        let all = parts.map(|part| self.part(part)).try_fold(0, |all, it| Some(all | it?.0))?;
        (all > 0).then_some(Days(all))
    }

    /// The name that is most like a text that has none.
    pub(crate) fn nearest(&self, text: &str) -> &str {
        let names = self.names.iter().filter(|it| it.1.0.is_power_of_two()).map(|it| it.0.as_str());
        rpfs_core::nearest(text, names).unwrap_or_default()
    }

    fn part(&self, text: &str) -> Option<Days> {
        let range = |first: &str, last: &str| self.name(first)?.through(self.name(last)?);
        let by_sign = || text.split_once(RANGE_SIGNS).and_then(|(first, last)| range(first, last));
        let by_words = || {
            let words: Vec<_> = text.split_whitespace().collect();
            let is_range = |word: &&str| look_up(word).means(Meaning::Through);
            if let Some(middle) = words.iter().position(is_range) {
                // The word before `lunes a viernes` may be `de`.
                let (before, last) = (&words[..middle], words[middle + 1..].concat());
                return range(&before.concat(), &last).or_else(|| range(before.last()?, &last));
            }
            let mut names = words.iter().filter(|word| !look_up(word).means(Meaning::And));
            names.try_fold(0, |all, word| Some(all | self.name(word)?.0)).map(Days)
        };
        self.name(text).or_else(by_sign).or_else(by_words)
    }

    /// A name, its beginning, its plural, or a number with Monday as 1.
    fn name(&self, text: &str) -> Option<Days> {
        let word = bare(text);
        if word.len() == 1 {
            return Days::of_digits(&word);
        }
        let exactly = |word: &str| self.names.iter().find(|it| it.0 == word).map(|it| it.1);
        let shortened = || {
            let is_long_enough = word.chars().count() > 1 || word.starts_with(is_unspaced);
            let single = self.names.iter().filter(|it| it.1.0.is_power_of_two());
            let days = single.filter(|it| it.0.starts_with(&word)).map(|it| it.1);
            unanimous(days).filter(|_| is_long_enough)
        };
        exactly(&word).or_else(shortened).or_else(|| exactly(word.strip_suffix('s')?))
    }
}

/// The days and the rest in a text such as `Mon-Fri 6:00-14:00`.
pub(crate) fn split_days(text: &str) -> Option<(&str, &str)> {
    let (days, hours) = text.split_at(text.find(char::is_numeric)?);
    let days = days.trim_end_matches([' ', ':', ',']);
    let days = days
        .rsplit_once(' ')
        .filter(|it| look_up(it.1).means(Meaning::From))
        .map_or(days, |it| it.0);
    Week::is_days(days).then_some((days, hours))
}

fn bare(text: &str) -> String {
    text.chars().filter(|it| it.is_alphanumeric()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn days_in_many_spellings() {
        for (digits, texts) in [
            ("12345", "Mon-Fri|MONDAY to FRIDAY|Mo. – Fr.|weekdays|1-5|de lunes a viernes|月～金"),
            ("12345", "周一至周五|Пн-Пт|segunda-feira a sexta-feira|월~금|Pzt-Cum|Senin - Jumat"),
            ("12347", "Sun-Thu|Mon-Thu, Sun|Mon Tue Wed Thurs and Sundays"),
            ("67", "Sat/Sun|weekend|Sa+So|sam., dim."),
            ("12367", "شنبه تا چهارشنبه"),
        ] {
            for text in texts.split('|') {
                let days = Week::of([text].into_iter()).days(text);
                assert_eq!(days, Days::of_digits(digits), "{text}");
            }
        }
        assert!(!["Mno", "Etch", "M", "-"].into_iter().any(Week::is_days));
    }

    #[test]
    fn a_short_name_is_read_in_the_language_of_the_others() {
        let day = |others| Week::of([others, "Do"].into_iter()).days("Do");
        assert_eq!([day("Mo-Mi"), day("Lu-Vi")], ["4", "7"].map(Days::of_digits));
    }
}
