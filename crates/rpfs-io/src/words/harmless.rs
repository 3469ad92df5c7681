//! The short list of what cannot matter to a plan, and so is left out without a warning.

use super::{Meaning, Term, Terms, Word, look_up_whole, words};

/// Whether a label or a title is of a customer, a price, a remark or the like, with no word that
/// could make it something else: `Unit price (EUR)`, but not `Customer priority`.
pub(crate) fn cannot_matter(label: &str) -> bool {
    use Meaning::*;
    let words = words(label);
    let is_harmless = |own: &[Word], is_aside: bool| {
        let terms = Terms::of_words(own);
        terms.has(Term::Harmless) || is_aside && !terms.has(Term::Matters)
    };
    // A `Customer date` may be when the order is due.
    let is_listed =
        |it: &Word| is_harmless(std::slice::from_ref(it), it.means(Aside)) && !it.means(Date);
    let adds_nothing = |it: &Word| {
        let is_plain =
            it.means_any(&[Filler, Id, Job, Name, Product, Piece, Per, Total, Currency, And]);
        is_plain && !it.means(Date) || it.means_any(&[Machine, Step, Table]) || it.is_number()
    };
    is_harmless(&words, look_up_whole(&words).means(Aside))
        || words.iter().any(is_listed) && words.iter().all(|it| is_listed(it) || adds_nothing(it))
}

/// Whether a label is only of the name or the number of a job, a product or a row.
pub(crate) fn only_names(label: &str) -> bool {
    use Meaning::*;
    let is_of_a_name = |it: &Word| it.means_any(&[Job, Name, Id, Filler]) && !it.means(Date);
    label.starts_with("Unnamed: ") || words(label).iter().all(is_of_a_name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_further_word_may_make_a_label_matter() {
        for label in
            ["Customer", "Customer no.", "Unit price (EUR)", "Bemerkung", "Order date", "备注"]
        {
            assert!(cannot_matter(label), "{label}");
        }
        for label in
            ["Priority", "Customer priority", "Customer date", "Date", "Lead time", "Status", ""]
        {
            assert!(!cannot_matter(label), "{label}");
        }
    }
}
