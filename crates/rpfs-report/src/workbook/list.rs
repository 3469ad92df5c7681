//! A sheet for people: a title, a few lines, and a table that is fit to filter and to print.

use rpfs_io::{Value, put};
use rust_xlsxwriter::{
    Color, ConditionalFormat2ColorScale, ConditionalFormatDataBar, ConditionalFormatType, Format,
    FormatAlign, FormatBorder, Worksheet, XlsxError,
};

const INK: u32 = 0x001F_2328;
const MUTED: u32 = 0x0059_636E;
const RULE: u32 = 0x00D0_D5DB;
const LATE: u32 = 0x00A4_0E26;
const BUSY: u32 = 0x008F_BFE6;
/// In characters. Longer text wraps.
const WIDEST: usize = 40;
/// The most characters in a line over the table, which stays on the screen.
const LONGEST_LINE: usize = 400;
/// A spreadsheet takes no higher row, and no more breaks.
const MOST_LINES: usize = 27;
const MOST_PAGE_BREAKS: usize = 1023;

/// How a column shows its values.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Text,
    Number,
    Tenths,
    /// A date with its weekday, or a number where there are no dates.
    Date,
    /// The same without its year.
    ShortDate,
    /// A share of 1, with a bar.
    Bar,
    /// A share of 1, with a shade.
    Shade,
    /// Room to write in, for so many characters.
    Blank(usize),
}

/// How a row or a cell stands out.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Style {
    #[default]
    Plain,
    Late,
    Past,
    Strong,
}

struct Column<'a> {
    label: String,
    kind: Kind,
    values: Vec<Value<'a>>,
}

/// A row for each item.
pub(super) struct List<'a, T> {
    title: String,
    source: String,
    lines: Vec<(String, Style)>,
    items: Vec<T>,
    columns: Vec<Column<'a>>,
    /// By row: its style, and whether a line divides it from the row before.
    styles: Vec<(Style, bool)>,
    /// The rows that begin a page.
    page_breaks: Vec<usize>,
}

impl<'a, T> List<'a, T> {
    pub(super) fn new(title: String, source: String, items: Vec<T>) -> Self {
        let styles = vec![Default::default(); items.len()];
        Self {
            title,
            source,
            lines: Vec::new(),
            items,
            columns: Vec::new(),
            styles,
            page_breaks: Vec::new(),
        }
    }

    /// Adds a line of these sentences under the title.
    pub(super) fn line(&mut self, style: Style, sentences: impl IntoIterator<Item = String>) {
        let text = sentences.into_iter().reduce(|text, next| format!("{text}. {next}"));
        self.lines.extend(text.map(|text| (cut(text + "."), style)));
    }

    pub(super) fn column<V: Into<Value<'a>>>(
        &mut self,
        (label, kind): (impl Into<String>, Kind),
        value: impl Fn(&T) -> V,
    ) {
        let values = self.items.iter().map(|it| value(it).into()).collect();
        self.columns.push(Column { label: label.into(), kind, values });
    }

    /// A column that is left out if no row has a value.
    pub(super) fn filled_column<V: Into<Value<'a>>>(
        &mut self,
        head: (impl Into<String>, Kind),
        value: impl Fn(&T) -> Option<V>,
    ) {
        self.column(head, |it| value(it).map_or(Value::Empty, Into::into));
        self.columns.pop_if(|it| it.values.iter().all(|it| matches!(it, Value::Empty)));
    }

    pub(super) fn mark(&mut self, style: impl Fn(&T) -> Style) {
        self.styles.iter_mut().zip(&self.items).for_each(|(row, it)| row.0 = style(it));
    }

    /// Draws a line wherever `group` changes.
    pub(super) fn divide_by<G: PartialEq>(&mut self, group: impl Fn(&T) -> G) {
        let rows = self.styles.iter_mut().skip(1).zip(self.items.windows(2));
        rows.for_each(|(row, pair)| row.1 = group(&pair[0]) != group(&pair[1]));
    }

    /// Begins a page wherever `group` changes.
    pub(super) fn page_by<G: PartialEq>(&mut self, group: impl Fn(&T) -> G) {
        let differs = |&at: &usize| group(&self.items[at - 1]) != group(&self.items[at]);
        self.page_breaks = (1..self.items.len()).filter(differs).take(MOST_PAGE_BREAKS).collect();
    }

    pub(super) fn worksheet(&self, name: &str) -> Result<Worksheet, XlsxError> {
        let mut sheet = Worksheet::new();
        let header = self.lines.len() as u32 + 1;
        let (bottom, right) = (header + self.items.len() as u32, self.columns.len() as u16 - 1);
        self.write_title(&mut sheet, right)?;
        for (column, at) in self.columns.iter().zip(0..) {
            column.write(&mut sheet, (header, at), &self.styles)?;
        }
        self.set_heights(&mut sheet, header + 1)?;
        sheet.set_name(name)?.set_screen_gridlines(false).set_row_height(header, 33)?;
        sheet.set_freeze_panes(header + 1, 0)?.autofilter(header, 0, bottom, right)?;
        // Every page has the title and the header, and all columns.
        sheet.set_repeat_rows(0, header)?.set_print_fit_to_pages(1, 0).set_landscape();
        sheet.set_margins(0.4, 0.4, 0.5, 0.7, 0.3, 0.35).set_footer("&L&A&RPage &P");
        let breaks: Vec<_> = self.page_breaks.iter().map(|&at| header + 1 + at as u32).collect();
        sheet.set_page_breaks(&breaks)?;
        Ok(sheet)
    }

    /// Not every spreadsheet makes room for text that wraps, and none for handwriting.
    fn set_heights(&self, sheet: &mut Worksheet, first: u32) -> Result<(), XlsxError> {
        let is_filled_in = self.columns.iter().any(|it| matches!(it.kind, Kind::Blank(_)));
        let wide: Vec<_> = self.columns.iter().filter(|it| it.width() == WIDEST).collect();
        for at in 0..self.items.len() {
            let lines = wide.iter().map(|column| match &column.values[at] {
                Value::Text(text) => text_width(text).div_ceil(WIDEST - 6),
                _ => 1,
            });
            match lines.max().unwrap_or(1).min(MOST_LINES) as u32 {
                ..=1 if !is_filled_in => {}
                lines => _ = sheet.set_row_height(first + at as u32, (3 + 15 * lines).max(24))?,
            }
        }
        Ok(())
    }

    fn write_title(&self, sheet: &mut Worksheet, right: u16) -> Result<(), XlsxError> {
        let width = self.columns.iter().map(Column::width).sum();
        let title = Format::new().set_bold().set_font_size(16).set_align(FormatAlign::Top);
        let source = Format::new().set_font_color(MUTED).set_align(FormatAlign::Right);
        let middle = right / 2;
        across(sheet, 0, (0, middle), &cut(self.title.clone()), &title)?;
        across(sheet, 0, (middle + 1, right), &cut(self.source.clone()), &source)?;
        sheet.set_row_height(0, 24)?;
        for ((text, style), row) in self.lines.iter().zip(1..) {
            let format = style.on(Format::new()).set_text_wrap().set_align(FormatAlign::Top);
            across(sheet, row, (0, right), text, &format)?;
            // Merged cells do not find their own height.
            sheet.set_row_height(row, 3 + 15 * text_width(text).div_ceil(width) as u32)?;
        }
        Ok(())
    }
}

impl Column<'_> {
    fn write(
        &self,
        sheet: &mut Worksheet,
        (header, at): (u32, u16),
        styles: &[(Style, bool)],
    ) -> Result<(), XlsxError> {
        let format = self.format();
        let head = format.clone().set_text_wrap().set_bold().set_background_color(0x00E4_E9EF);
        let head = head.set_border_bottom(FormatBorder::Medium).set_border_bottom_color(INK);
        sheet.write_string_with_format(header, at, &self.label, &head)?;
        sheet.set_column_width(at, self.width() as u32)?;
        let cells = self.values.iter().zip(styles);
        for ((value, &(style, has_divider)), row) in cells.zip(header + 1..) {
            let mut format = style.on(format.clone());
            if has_divider {
                format = format.set_border_top(FormatBorder::Medium).set_border_top_color(MUTED);
            }
            if let Value::Date(date) = value {
                format = format.set_num_format(match self.kind {
                    Kind::Date => "ddd yyyy-mm-dd hh:mm",
                    Kind::ShortDate => "ddd dd mmm hh:mm",
                    _ if *date == date.start_of_day() => "yyyy-mm-dd",
                    _ => "yyyy-mm-dd hh:mm",
                });
            }
            put(sheet, (row, at), value)?;
            sheet.set_cell_format(row, at, &format)?;
        }
        if styles.is_empty() {
            return Ok(());
        }
        let (top, bottom, number) =
            (header + 1, header + styles.len() as u32, ConditionalFormatType::Number);
        match self.kind {
            Kind::Bar => {
                let bar = ConditionalFormatDataBar::new().set_fill_color(BUSY).set_solid_fill(true);
                let bar = bar.set_minimum(number, 0).set_maximum(number, 1);
                sheet.add_conditional_format(top, at, bottom, at, &bar)?;
            }
            Kind::Shade => {
                let shade = ConditionalFormat2ColorScale::new();
                let shade = shade.set_minimum(number, 0).set_minimum_color(Color::White);
                let shade = shade.set_maximum(number, 1).set_maximum_color(BUSY);
                sheet.add_conditional_format(top, at, bottom, at, &shade)?;
            }
            _ => {}
        }
        Ok(())
    }

    fn format(&self) -> Format {
        let format = Format::new().set_align(FormatAlign::VerticalCenter);
        let format = format.set_border_bottom(FormatBorder::Thin).set_border_bottom_color(RULE);
        let is_text = |it: &Value| matches!(it, Value::Text(_));
        // The indent keeps a label clear of its filter's button.
        let right = format.clone().set_align(FormatAlign::Right).set_indent(2);
        match self.kind {
            Kind::Blank(_) => format.set_border(FormatBorder::Thin).set_border_color(RULE),
            Kind::Text => {
                let format = format.set_align(FormatAlign::Left).set_indent(1);
                let wraps = self.width() == WIDEST && self.values.iter().any(is_text);
                if wraps { format.set_text_wrap() } else { format }
            }
            Kind::Tenths => right.set_num_format("0.0"),
            Kind::Bar | Kind::Shade => right.set_num_format("0%"),
            Kind::Number | Kind::Date | Kind::ShortDate => right,
        }
    }

    /// In characters. A date or a number that does not fit would show as `###`.
    fn width(&self) -> usize {
        let of = |value: &Value| match (value, self.kind) {
            (_, Kind::Blank(room)) => room,
            (Value::Empty, _) | (_, Kind::Shade) => 4,
            (_, Kind::Bar) => 18,
            (Value::Text(text), _) => text_width(text),
            (Value::Number(number), Kind::Tenths) => format!("{:.1}", number.to_f64()).len(),
            (Value::Number(number), _) => number.to_string().len(),
            (Value::Flag(_), _) => 5,
            (Value::Date(_), Kind::Date) => 19,
            (Value::Date(_), _) => 16,
        };
        // A label has two lines.
        let words = self.label.split(' ').map(text_width);
        let label = words.fold(text_width(&self.label).div_ceil(2), usize::max);
        (self.values.iter().map(of).fold(label, usize::max) + 4).min(WIDEST)
    }
}

impl Style {
    fn on(self, format: Format) -> Format {
        match self {
            Self::Plain => format,
            Self::Late => format.set_font_color(LATE).set_background_color(0x00FD_E7E9),
            Self::Past => format.set_font_color(0x008C_959F),
            Self::Strong => format.set_bold(),
        }
    }
}

/// Writes text over these columns of a row. One cell alone cannot be merged.
fn across(
    sheet: &mut Worksheet,
    row: u32,
    (first, last): (u16, u16),
    text: &str,
    format: &Format,
) -> Result<(), XlsxError> {
    match first == last {
        true => sheet.write_string_with_format(row, first, text, format).map(drop),
        false => sheet.merge_range(row, first, row, last, text, format).map(drop),
    }
}

/// East Asian scripts take twice the room.
fn text_width(text: &str) -> usize {
    text.chars().map(|it| if it >= '\u{2e80}' { 2 } else { 1 }).sum()
}

fn cut(text: String) -> String {
    match text.char_indices().nth(LONGEST_LINE) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}
