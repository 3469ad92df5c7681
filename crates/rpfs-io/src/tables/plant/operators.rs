//! The list of operators, with their skills and their shifts.

use rpfs_plant::statement::{Name, Operator};

use crate::base::{Result, Role, bail, quoted, unguard_text};
use crate::detect::Table;
use crate::draft::{Names, list_items};
use crate::tables::{ListCell, TableKind, Uses, at, is_about_orders, open_list, shift_column};
use crate::words::{Field, Labels, Term};

pub(crate) const OPERATORS: &str = "Operators";

pub(crate) const KIND: TableKind = TableKind {
    rank: 7,
    is_list,
    template: TEMPLATE,
    labels: &["Operator", "Skills", "Shift"],
    ..TableKind::new(OPERATORS, &[], is_header).titled(Term::Operator)
};

const TEMPLATE: &str = "\
# Optional. A step with a Skill in the routings needs one operator who has it. Put commas between skills.
Operator,Skills,Shift";

fn is_header(labels: &Labels) -> bool {
    labels.means(Term::Operator) && labels.means(Term::Skill)
}

fn name_column(table: &Table) -> Option<usize> {
    let by_title = || table.find(|it| it.is(Role::Name) && table.is_about(OPERATORS));
    table.termed(Term::Operator).or_else(by_title)
}

fn is_list(table: &Table) -> bool {
    let is_other = is_about_orders(table) || table.has(Field::Product);
    name_column(table).and(table.termed(Term::Skill)).is_some() && !is_other
}

/// An operator who has no shift yet, and the cell that names it.
pub(crate) type Listed<'a> = (Operator, Option<ListCell<'a>>);

/// `skills` are those of the routings, whose spelling counts.
pub(crate) fn read<'a>(table: &'a Table<'a>, skills: &Names) -> Result<Vec<Listed<'a>>> {
    let Some((name, own)) = name_column(table).zip(table.termed(Term::Skill)) else {
        bail!("a table of operators needs the columns Operator and Skills");
    };
    let (shift, mut all) = (shift_column(table), Vec::<Listed>::new());
    for row in open_list(table, "operators", |row| !table.view.follows_gap(row)) {
        let cell = at(table, row, name);
        let name = unguard_text(cell.required("the operator has no name")?);
        if all.iter().any(|it| *it.0.name == *name) {
            return cell.refuse(format!("operator {} is listed twice", quoted(name)));
        }
        let skill = |text: &str| -> Name {
            skills.named(text).map_or(unguard_text(text), |it| &skills.all[it]).into()
        };
        let own = list_items(at(table, row, own).read(Ok)?, |it| skills.named(it).is_some());
        let skills = own.into_iter().map(skill).collect();
        let operator = Operator { name: name.into(), skills, ..Operator::default() };
        all.push((operator, shift.map(|it| at(table, row, it))));
    }
    let mut uses = Uses::default();
    uses.add([name], "operator").add([own], "skills").add(shift, "shift").report(table);
    Ok(all)
}
