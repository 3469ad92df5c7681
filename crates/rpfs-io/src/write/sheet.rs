//! Tables on their way into CSV or xlsx.

pub(super) use crate::base::guard_text;
pub(super) use crate::cells::{OutputTable as Sheet, Value};

use std::borrow::Cow;
use std::io::{self, Write};

use rpfs_core::Decimal;
use rust_xlsxwriter::{ExcelDateTime, Format, Workbook, Worksheet, XlsxError};
use serde::{Serialize, Serializer};

use super::json::Exact;

const DATE_FORMAT: &str = "%Y-%m-%d %H:%M:%S";

/// An index as people count.
pub(super) fn number<'a>(index: usize) -> Value<'a> {
    Decimal::new(index as i128 + 1, 0).into()
}

impl Serialize for Value<'_> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Empty => to.serialize_none(),
            Self::Text(text) => to.serialize_str(text),
            Self::Number(number) => Exact(*number).serialize(to),
            Self::Flag(flag) => to.serialize_bool(*flag),
            Self::Date(date) => to.collect_str(date),
        }
    }
}

/// The first sheet, and each further one under an empty line and its name. Text is written as it
/// is, so users' names must be guarded.
pub(super) fn write_csv(sheets: Vec<Sheet>, out: &mut dyn Write) -> io::Result<()> {
    for (index, sheet) in sheets.into_iter().enumerate() {
        if index > 0 {
            writeln!(out, "\n{}", sheet.name.to_lowercase())?;
        }
        let mut writer = csv::Writer::from_writer(&mut *out);
        writer.write_record(sheet.header.iter().map(|it| it.as_bytes()))?;
        for row in sheet.rows {
            writer.write_record(row.iter().map(|value| match value {
                Value::Empty => Cow::Borrowed(&b""[..]),
                Value::Text(text) => text.as_bytes().into(),
                Value::Number(number) => number.to_string().into_bytes().into(),
                Value::Flag(flag) => flag.to_string().into_bytes().into(),
                Value::Date(date) => date.strftime(DATE_FORMAT).to_string().into_bytes().into(),
            }))?;
        }
        writer.flush()?;
    }
    Ok(())
}

pub(super) fn write_xlsx(sheets: Vec<Sheet>, out: &mut dyn Write) -> io::Result<()> {
    save(sheets.into_iter().map(worksheet).collect(), out)
}

/// Makes a workbook of the sheets, which opens on the first.
pub fn save(sheets: Result<Vec<Worksheet>, XlsxError>, out: &mut dyn Write) -> io::Result<()> {
    let bytes = sheets.and_then(|sheets| {
        let mut workbook = Workbook::new();
        sheets.into_iter().for_each(|sheet| workbook.push_worksheet(sheet));
        workbook.save_to_buffer()
    });
    let cause = |error| match error {
        XlsxError::RowColumnLimitError => {
            "a sheet holds 1048576 rows, and this has more; write .csv or .json".into()
        }
        other => other.to_string(),
    };
    out.write_all(&bytes.map_err(|it| io::Error::new(io::ErrorKind::InvalidData, cause(it)))?)
}

/// The table from the first cell on, under a header that stays in sight.
pub fn worksheet(sheet: Sheet) -> Result<Worksheet, XlsxError> {
    let bold = Format::new().set_bold();
    let dated = Format::new().set_num_format("yyyy-mm-dd hh:mm");
    let mut cells = Worksheet::new();
    cells.set_name(sheet.name)?.set_freeze_panes(1, 0)?;
    for (label, column) in sheet.header.iter().zip(0..) {
        cells.write_string_with_format(0, column, label.as_ref(), &bold)?;
    }
    for (values, row) in sheet.rows.zip(1..) {
        for (value, column) in values.iter().zip(0..) {
            put(&mut cells, (row, column), value)?;
            if matches!(value, Value::Date(_)) {
                cells.set_cell_format(row, column, &dated)?;
            }
        }
    }
    cells.autofit();
    for (column, _) in (0..).zip(&sheet.header).filter(|(_, label)| label.ends_with("_date")) {
        cells.set_column_width(column, 17)?;
    }
    Ok(cells)
}

/// Text goes into a string cell, which a spreadsheet never runs. A date still needs its format.
pub fn put(
    cells: &mut Worksheet,
    (row, column): (u32, u16),
    value: &Value,
) -> Result<(), XlsxError> {
    match value {
        Value::Empty => cells,
        Value::Text(text) => cells.write_string(row, column, text.as_ref())?,
        Value::Number(number) => cells.write_number(row, column, number.to_f64())?,
        Value::Flag(flag) => cells.write_boolean(row, column, *flag)?,
        Value::Date(date) => {
            let text = date.strftime(DATE_FORMAT).to_string();
            match ExcelDateTime::parse_from_str(&text) {
                Ok(date) => cells.write_datetime(row, column, date)?,
                // Before 1900, where a spreadsheet's dates begin.
                Err(_) => cells.write_string(row, column, text)?,
            }
        }
    };
    Ok(())
}
