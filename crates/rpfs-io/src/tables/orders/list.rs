//! The cells of each order.

use std::ops::Range;

use rpfs_core::{DetailValue, thousandths};

use super::details::{detail, detail_value};
use super::jobs::{Limits, Order, Orders};
use super::rows::{self, Closed, OrderRow, line_column};
use crate::base::{NewOrder, ReadError, ReadOptions, Result, Role, Within, bail, quoted};
use crate::detect::{Column, Pairing, Table};
use crate::draft::{Draft, DraftJob};
use crate::tables::routings::Routings;
use crate::tables::{
    Facts, IN_A_MAP, ListCell, Uses, Values, at, is_used, open_list, unlabelled_due_warning,
    warn_of_empty,
};
use crate::values::{decimal, is_blank, is_number, whole};
use crate::words::{Meaning, Term, Word, are_numbered_alike, count_at, look_up, words};

/// A spreadsheet's numbers for the dates from 2000 to 2064.
const SERIAL_DATES: Range<i64> = 36_526..60_000;

/// The columns that only a plant can state.
const LIMITS: [(Term, &str); 5] = [
    (Term::MustEndBy, "must end by"),
    (Term::CurrentStep, "current step"),
    (Term::After, "after"),
    (Term::FixedStart, "fixed start"),
    (Term::OvenLoad, "oven load"),
];

/// Gives the draft its jobs, without their times.
pub(super) fn read<'a>(
    pairing: &'a Pairing,
    routings: Routings<'a>,
    draft: &mut Draft,
    options: &ReadOptions,
) -> Result<Orders<'a>> {
    let table @ Table { view, columns, .. } = &pairing.orders;
    columns.ambiguity.clone().map_or(Ok(()), Err)?;
    // An order that has only its name so far must not pass for a remark.
    let is_order = |row| {
        columns.job.is_some_and(|it| are_numbered_alike(view.get(row, it), view.get(row - 1, it)))
    };
    view.ledger.expect_main_table();
    let rows = rows::read(pairing, &open_list(table, "orders", is_order))?;
    let (rows, closed): (Vec<_>, Vec<_>) = rows.into_iter().partition(|it| it.closed.is_none());
    if rows.is_empty() {
        bail!("there is no order under the header");
    }

    let mut values = Values::new(table, options, draft.unit);
    let termed = |term| {
        table.termed(term).filter(|&it| it != pairing.product && !is_used(table, &columns.all[it]))
    };
    let (family, limit_columns) = (termed(Term::Family), LIMITS.map(|it| termed(it.0)));
    values.date_columns.extend([limit_columns[0], limit_columns[3]].into_iter().flatten());
    let mut facts = Facts::new(&values);
    facts.all.retain(|it| !columns.all[it.column].is_empty());
    facts.check_unit(draft.unit)?;
    let multiple = pairing.quantity.map_or(Ok(1), |it| multiple(table, it))?;
    let (mut orders, mut undated) = (Vec::new(), Vec::new());
    for OrderRow { row, name, .. } in rows {
        let product = at(table, row, pairing.product).read(|it| product(it, &routings))?;
        let cell = at(table, row, pairing.quantity.unwrap_or(pairing.product));
        let quantity = pairing
            .quantity
            .map_or(Ok(1000), |_| cell.read(|it| quantity(it, multiple, &values)))?;
        let mut job = DraftJob::new(name, Vec::new());
        for it in &facts.all {
            match view.take(row, it.column) {
                "" if columns.due == Some(it.column) => undated.push(at(table, row, it.column)),
                text if is_blank(text) => {}
                _ => job.set(it.fact, facts.value(it, row)?),
            }
        }
        let filled = |column: Option<usize>| at(table, row, column?).filled();
        let [deadline, current, after, fixed, load] = limit_columns.map(filled);
        let moment = |cell: Option<_>, read: &dyn Fn(&str) -> Result<i64>| {
            cell.map(|it: ListCell| it.read(read)).transpose()
        };
        let limits = Limits {
            deadline: moment(deadline, &|it| values.due(it))?,
            fixed: moment(fixed, &|it| values.date(it))?,
            load: moment(load, &|it| values.numbers.read_amount(it))?,
            current,
            after,
        };
        orders.push(Order { product, quantity, family: filled(family), limits, cell });
        draft.jobs.push(job);
    }
    warn_of_empty(&undated, |cells| {
        format!("an order without a due date is never late; write none in {cells} if that is meant")
    });

    let mut uses = facts.report();
    uses.add([pairing.product], "product")
        .add(columns.job, "order")
        .add(pairing.quantity, "quantity");
    uses.add(line_column(pairing), "line");
    LIMITS.iter().zip(limit_columns).for_each(|(own, column)| _ = uses.add(column, own.1));
    let dropped = view
        .sheet
        .mapped()
        .into_iter()
        .flat_map(|it| &it.dropped)
        .map(|it| (it.clone(), Closed::Complete));
    let closed =
        closed.into_iter().filter_map(|it| Some((it.name, it.closed?))).chain(dropped).collect();
    let mut orders =
        Orders { pairing, routings, all: orders, closed, shown: Vec::new(), places: Vec::new() };
    add_details(&mut orders, family, &mut uses, &values, draft);
    warn_of_due(table, options);
    uses.report(table);
    values.note();
    if let Some(new) = &options.new_order {
        add_new(new, &mut orders, draft).within("the new order")?;
    }
    Ok(orders)
}

/// The product, the quantity, and every column that has no other use.
fn add_details(
    orders: &mut Orders,
    family: Option<usize>,
    uses: &mut Uses,
    values: &Values,
    draft: &mut Draft,
) {
    let Orders { pairing, routings, all, shown, .. } = orders;
    let table = &pairing.orders;
    let product = |it: &Order| DetailValue::Text(routings.products.all[it.product].clone());
    let quantities = all.iter().map(|it| DetailValue::Number(decimal(it.quantity)));
    draft.details.product = Some(detail(table, pairing.product, all.iter().map(product).collect()));
    draft.details.quantity = pairing.quantity.map(|it| detail(table, it, quantities.collect()));
    let status = table.termed(Term::Status).filter(|_| !pairing.is_joint);
    let has_cells = |column| all.iter().any(|it| !table.view.get(it.cell.row, column).is_empty());
    let is_kept = |it: &&Column| it.is_shown || !it.is(Role::Ignored);
    for column in table.columns.all.iter().filter(is_kept).filter(|it| has_cells(it.index)) {
        let index = column.index;
        if uses.0.contains_key(&index)
            || pairing.is_joint && is_used(table, column) && family != Some(index)
        {
            continue;
        }
        let value =
            |order: &Order| match detail_value(table.view.take(order.cell.row, index), values) {
                DetailValue::Empty if family == Some(index) => product(order),
                value => value,
            };
        draft.details.others.push(detail(table, index, all.iter().map(value).collect()));
        shown.extend(Some(index).filter(|_| ![family, status].contains(&Some(index))));
        uses.add([index], "shown in the plan");
    }
    uses.add(family, "family").add(status, "status");
}

fn add_new(new: &NewOrder, orders: &mut Orders, draft: &mut Draft) -> Result<()> {
    let product = product(&new.product, &orders.routings)?;
    let quantity = thousandths(new.quantity).map_err(ReadError::new)?;
    if quantity <= 0 {
        bail!("the quantity is {}; give more than 0", new.quantity);
    } else if draft.jobs.iter().any(|it| it.name.eq_ignore_ascii_case(&new.name)) {
        bail!("there is an order {} already", quoted(&new.name));
    }
    let cell = orders.all[0].cell;
    orders.all.push(Order { product, quantity, family: None, limits: Limits::default(), cell });
    draft.jobs.push(DraftJob::new(new.name.clone(), Vec::new()));
    let (details, name) = (&mut draft.details, &orders.routings.products.all[product]);
    details.product.iter_mut().for_each(|it| it.values.push(DetailValue::Text(name.clone())));
    details.quantity.iter_mut().for_each(|it| it.values.push(DetailValue::Number(new.quantity)));
    details.others.iter_mut().for_each(|it| it.values.push(DetailValue::Empty));
    Ok(())
}

fn product(cell: &str, routings: &Routings) -> Result<usize> {
    let (products, name) = (&routings.products, quoted(cell));
    match products.named(cell) {
        _ if cell.is_empty() => bail!("the cell is empty: the order has no product"),
        Some(product) if routings.steps[product].is_empty() => {
            let place = routings.cells[product].fault_on_sheet("no step has a time");
            bail!("product {name} has no routing, as in {place}")
        }
        Some(product) => Ok(product),
        None => bail!("product {name} has no routing; {}", products.suggestion(cell)),
    }
}

/// The pieces that 1 stands for under a label such as `Quantity (1000)`.
fn multiple(table: &Table, column: usize) -> Result<u32> {
    use Meaning::*;
    let (label, own) = (table.full_label(column), &table.columns.all[column]);
    let words = words(&label);
    let count = (0..words.len()).find_map(|at| count_at(&words[at..])).filter(|&it| it > 1);
    let known = [
        Quantity, Copies, Job, Piece, Each, Lot, Product, Filler, Plan, Total, Delivery, Aside, Per,
    ];
    let is_known = |it: &Word| {
        it.means_any(&known)
            || count_at(std::slice::from_ref(it)).is_some()
            || ["x", "s"].contains(&&*it.text)
    };
    let is_clear = own.has_flag || own.terms.has(Term::OpenQuantity) || words.iter().all(is_known);
    let is_round = count.is_none_or(|it| {
        it % 10 == 0 || [12, 144].contains(&it) || !words.iter().any(Word::is_number)
    });
    if count.is_some() && !(is_clear && is_round) && !own.has_flag {
        let cause = format!("its label does not say clearly how many pieces are meant; {IN_A_MAP}");
        return Err(ReadError::at(table.column_place(column), cause));
    } else if !is_clear {
        let text =
            "it is taken for the number of pieces, but its label has a word that is not understood";
        table.warn(
            column,
            format!("{text}; {IN_A_MAP}, or confirm it with {}", own.role_flag("quantity")),
        );
    } else if let Some(count) = count.filter(|_| is_round) {
        table.ledger().note(format!("a quantity of 1 is {count} pieces"));
    }
    Ok(count.filter(|_| is_round).unwrap_or(1))
}

/// In thousandths.
fn quantity(cell: &str, multiple: u32, values: &Values) -> Result<i64> {
    // As in `10 pcs`.
    let number = cell.trim_end_matches(|it: char| it.is_alphabetic() || it == '.').trim_end();
    let is_pieces = look_up(cell[number.len()..].trim_matches([' ', '.'])).means(Meaning::Piece);
    match values.numbers.read(if is_pieces && !number.is_empty() { number } else { cell }) {
        Ok(quantity @ 1..) => Ok(quantity.saturating_mul(multiple.into())),
        Ok(_) => bail!("the quantity is {cell}; write more than 0, or take the order out"),
        Err(fault) if is_number(cell) => Err(fault),
        Err(fault) => Err(fault.and("write the quantity as a number")),
    }
}

fn warn_of_due(table: &Table, options: &ReadOptions) {
    let Some(column) = table.columns.due.map(|it| &table.columns.all[it]) else { return };
    let days = |cell: &str| whole(cell.split(['.', ',']).next()?);
    let is_serial = |cell| days(cell).is_some_and(|it| SERIAL_DATES.contains(&it));
    if column.role.is_none() {
        table.warn(column.index, unlabelled_due_warning(column));
    } else if options.start.is_some() && table.cells(column).all(is_serial) {
        let text = "these numbers count from the start, but look like dates that have lost their format; format them as dates";
        table.warn(column.index, text);
    }
}
