//! An order as a list of names. What is printed can be given back.

use std::borrow::Cow;

use rpfs::Instance;

/// A name as it stands in a list.
pub(crate) fn quoted(name: &str) -> Cow<'_, str> {
    if name.contains(',') || name.starts_with('"') {
        format!("\"{}\"", name.replace('"', "\"\"")).into()
    } else {
        name.into()
    }
}

/// The names in a list that has commas between them or, as in `runs.csv`, spaces.
pub(crate) fn job_names(text: &str, instance: &Instance) -> Vec<String> {
    let text = without_leading_spaces(text);
    let mut reader =
        csv::ReaderBuilder::new().has_headers(false).flexible(true).from_reader(text.as_bytes());
    let records: Vec<_> = reader.records().flatten().collect();
    let is_a_job = |name| (0..instance.jobs()).any(|job| instance.job_name(job) == name);
    match records.iter().flatten().map(str::trim).collect::<Vec<_>>()[..] {
        [all] if !is_a_job(all) => all.split_whitespace().map(String::from).collect(),
        ref names => names.iter().map(|&name| name.into()).collect(),
    }
}

/// CSV takes a quote for one only if nothing stands between it and the comma.
fn without_leading_spaces(text: &str) -> String {
    let mut is_in_quotes = false;
    let parts = text.split(',').map(|part| {
        let part = if is_in_quotes { part } else { part.trim_start() };
        if is_in_quotes || part.starts_with('"') {
            is_in_quotes ^= part.matches('"').count() % 2 == 1;
        }
        part
    });
    parts.collect::<Vec<_>>().join(",")
}
