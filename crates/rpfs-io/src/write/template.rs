//! A planner's workbook to fill in, with a small board shop as its example.

use std::io::{self, Write};

use rust_xlsxwriter::{Color, ExcelDateTime, FormatAlign, Worksheet, XlsxError};

use super::file::Format;
use super::sheet::save;
use crate::tables::TEMPLATE_CSV;

/// The rows above the data: the help, an empty one and the header.
const TOP: u32 = 3;

/// Writes orders, routings and the lists about a shop: as a sheet each in xlsx, and else as CSV.
pub fn write_template(format: Format, out: &mut dyn Write) -> io::Result<()> {
    if format != Format::Xlsx {
        return out.write_all(TEMPLATE_CSV.as_bytes());
    }
    save(TEMPLATE_CSV.split("\n\n").map(worksheet).collect(), out)
}

fn worksheet(table: &str) -> Result<Worksheet, XlsxError> {
    let plain = rust_xlsxwriter::Format::new().set_align(FormatAlign::Left);
    let help = plain.clone().set_italic().set_font_color(Color::RGB(0x595959));
    let label = plain.clone().set_bold().set_background_color(Color::RGB(0xDDE6F0));

    let (mut sheet, mut lines) = (Worksheet::new(), table.lines());
    sheet.set_name(lines.next().unwrap_or(""))?.set_freeze_panes(TOP, 0)?.set_landscape();
    sheet.set_print_fit_to_pages(1, 0);
    let text = lines.next().unwrap_or("").trim_start_matches("# ");
    sheet.write_string_with_format(0, 0, text, &help)?;
    // The two that are needed stand out among the tabs.
    sheet.set_tab_color(Color::RGB(if text.starts_with("NEEDED") { 0x2E9E4F } else { 0xD9D9D9 }));
    for (line, row) in lines.zip(TOP - 1..) {
        for (cell, column) in line.split(',').zip(0..) {
            let moment = ExcelDateTime::parse_from_str(cell).ok().filter(|_| cell.contains(':'));
            if row < TOP {
                sheet.write_string_with_format(row, column, cell, &label)?;
                sheet.set_column_width(column, 19)?;
            } else if let Ok(number) = cell.parse::<f64>() {
                sheet.write_number_with_format(row, column, number, &plain)?;
            } else if let Some(moment) = moment {
                let pattern = if cell.contains('-') { "yyyy-mm-dd hh:mm" } else { "hh:mm" };
                let shown = plain.clone().set_num_format(pattern);
                sheet.write_datetime_with_format(row, column, moment, &shown)?;
            } else {
                sheet.write_string(row, column, cell)?;
            }
        }
    }
    Ok(sheet)
}
