//! One out of the several instances or sheets of a file.

use super::{Result, fault, some_of};

/// The index that `--instance` picks among `names`, or `None` if it is not given.
pub(crate) fn pick(wanted: Option<&str>, names: &[String]) -> Result<Option<usize>> {
    let Some(wanted) = wanted.map(str::trim) else { return Ok(None) };
    let by_name = || names.iter().position(|name| name.eq_ignore_ascii_case(wanted));
    let by_number = wanted.parse::<usize>().ok().filter(|it| (1..=names.len()).contains(it));
    by_number.map(|number| number - 1).or_else(by_name).map(Some).ok_or_else(|| {
        let (count, names) = (names.len(), some_of(names));
        fault!("--instance {wanted} is not among the file's {count}: {names}")
    })
}

/// The note on which of several instances or sheets was read. Empty if there is only one.
pub(crate) fn choice_note(kind: &str, index: usize, names: &[String], was_asked: bool) -> String {
    let (number, count) = (index + 1, names.len());
    let name = names.get(index).map(String::as_str).filter(|&it| it != number.to_string());
    let remarks: Vec<_> =
        name.into_iter().chain((!was_asked).then_some("--instance picks another")).collect();
    let remarks =
        if remarks.is_empty() { String::new() } else { format!(" ({})", remarks.join("; ")) };
    if count > 1 { format!("{kind} {number} of {count}{remarks}") } else { String::new() }
}
