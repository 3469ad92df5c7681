//! The planner's columns as plain values, which Python can show and pickle.

use pyo3::prelude::*;
use rpfs::files::{Detail, DetailValue, JobDetails};

use crate::errors::{bad_input, parsed};

/// A label, and each job's kind of value with its text.
type Column = (String, Vec<(String, String)>);
/// The product, the quantity and the others.
pub(crate) type Columns = (Option<Column>, Option<Column>, Vec<Column>);

pub(crate) fn plain(details: &JobDetails) -> Columns {
    let cell = |value: &DetailValue| {
        let (kind, text) = match value {
            DetailValue::Empty => ("empty", String::new()),
            DetailValue::Text(text) => ("text", text.clone()),
            DetailValue::Number(number) => ("number", number.to_string()),
            DetailValue::Date(date) => ("date", date.to_string()),
        };
        (kind.to_owned(), text)
    };
    let column = |it: &Detail| (it.label.clone(), it.values.iter().map(cell).collect());
    let others = details.others.iter().map(column).collect();
    (details.product.as_ref().map(column), details.quantity.as_ref().map(column), others)
}

pub(crate) fn restored((product, quantity, others): Columns, jobs: usize) -> PyResult<JobDetails> {
    let cell = |(kind, text): (String, String)| match kind.as_str() {
        "text" => Ok(DetailValue::Text(text)),
        "number" => parsed(&text).map(DetailValue::Number),
        "date" => parsed(&text).map(DetailValue::Date),
        _ => Ok(DetailValue::Empty),
    };
    let column = |(label, cells): Column| {
        if cells.len() != jobs {
            return Err(bad_input(format!("the column {label:?} is of other jobs")));
        }
        Ok(Detail { label, values: cells.into_iter().map(cell).collect::<PyResult<_>>()? })
    };
    Ok(JobDetails {
        product: product.map(column).transpose()?,
        quantity: quantity.map(column).transpose()?,
        others: others.into_iter().map(column).collect::<PyResult<_>>()?,
    })
}
