//! Routings: what each product takes on each station.
//!
//! [`layout`] finds the columns of one table, [`reader`] reads its steps, [`steps`] joins those of
//! all tables into one route for each product, and [`typos`] looks for misspelt names among them.

mod amount;
mod layout;
mod needs;
mod reader;
mod scale;
mod steps;
mod typos;

pub(super) use needs::*;
pub(super) use steps::*;

use super::TableKind;
use crate::base::Role;
use crate::words::{Field, Labels, Meaning, ROUTINGS};

pub(super) const KIND: TableKind = TableKind {
    rank: 3,
    template: TEMPLATE,
    labels: &[
        "Product",
        "Routing",
        "Step",
        "Level",
        "Description",
        "Station",
        "Machines",
        "Minutes per piece",
        "Minutes per lot",
        "Setup (min)",
        "Pieces per hour",
        "Unit",
        "Basis",
        "Base quantity",
        "Batch size",
        "Family",
        "Skill",
        "Wait after",
        "Start within",
        "May pause",
        "Oven load",
    ],
    ..TableKind::new(ROUTINGS, &[Meaning::Routing], is_header)
};

const TEMPLATE: &str = "\
# NEEDED. A row for each step of a product. A station may come again. A step takes its time per piece for each piece and its time per lot once. Further columns may be: Description; Machines; Family; Skill; Wait after; Start within; May pause.
Product,Step,Station,Minutes per piece,Minutes per lot
Two-layer,10,Drill,2,10
Two-layer,20,Clean,1,0
Two-layer,30,Laminate,2,5
Two-layer,40,Expose,4,0
Two-layer,50,Develop,2,0
Two-layer,60,Etch,3,0
Four-layer,10,Clean,1,0
Four-layer,20,Laminate,2,5
Four-layer,30,Expose,4,0
Four-layer,40,Develop,2,0
Four-layer,50,Etch,3,0
Four-layer,60,Drill,3,10
Four-layer,70,Clean,1,0
Four-layer,80,Laminate,2,5
Four-layer,90,Expose,5,0
Four-layer,100,Develop,2,0
Four-layer,110,Etch,4,0
Flex,10,Clean,2,0
Flex,20,Expose,6,0
Flex,30,Develop,3,0
Flex,40,Etch,2,0
Flex,50,Laminate,4,15
Flex,60,Expose,6,0
Flex,70,Develop,3,0
Flex,80,Drill,1,10";

fn is_header(labels: &Labels) -> bool {
    let has_steps =
        labels.has(Field::Station) || labels.has(Field::Route) || labels.has_any(&[Role::Step]);
    (labels.has(Field::Product) || labels.has(Field::Route) && labels.has(Field::Station))
        && has_steps
}
