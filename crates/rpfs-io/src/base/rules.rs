//! The ways in which the reader's guesses are decided.

/// The outcome of the first case that holds.
pub(crate) fn first_case<T>(cases: impl IntoIterator<Item = (bool, T)>) -> Option<T> {
    cases.into_iter().find(|case| case.0).map(|case| case.1)
}

/// The item, if there is one and all are the same.
pub(crate) fn unanimous<T: PartialEq>(mut items: impl Iterator<Item = T>) -> Option<T> {
    items.next().filter(|first| items.all(|it| it == *first))
}

/// Whether more than half of the cells pass the test.
pub(crate) fn mostly(
    cells: impl IntoIterator<Item: AsRef<str>>,
    test: impl Fn(&str) -> bool,
) -> bool {
    cells.into_iter().map(|it| if test(it.as_ref()) { 1 } else { -1 }).sum::<isize>() > 0
}
