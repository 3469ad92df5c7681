//! Single forms that planners use, each with what it means.

use rpfs_io::{Format, ReadOptions, read_bytes};

use super::{ORDERS, ROUTINGS, dated, read_with};
use crate::round_trips::written;

/// Each case has sheets, and pieces of the JSON that they must give without a warning.
fn expect(options: &ReadOptions, cases: &[(&[(&str, &str)], &str)]) {
    let wrong = cases.iter().filter_map(|&(sheets, parts)| {
        let found = match read_with(sheets, options) {
            Ok(it) if it.warnings.is_empty() => {
                String::from_utf8(written(&it.instance, Format::Json)).unwrap()
            }
            Ok(it) => it.warnings.concat(),
            Err(error) => error.to_string(),
        };
        let is_right = parts.split(" ... ").all(|part| found.contains(part));
        (!is_right).then(|| format!("{sheets:?}\n  expected {parts}\n  found {found}"))
    });
    let wrong: Vec<_> = wrong.collect();
    assert!(wrong.is_empty(), "\n{}", wrong.join("\n"));
}

const TIMES: &str = "[\"Saw\", \"Drill\"] ... [[10, 20], [30, null]] ... [[null, 20]]";

#[test]
fn routings() {
    let same = [
        ROUTINGS.1,
        "Product,Station,Time\nBolt,Saw,1\nBolt,Drill,2\nBolt,Saw,3\nNut,Drill,5",
        "Product,Operation,Time\nBolt,Saw,1\nBolt,Drill,2\nBolt,Saw,3\nNut,Drill,5",
        "Product,Station,Time\nBolt,Saw,1\n,Drill,2\n,Saw,3\n\nNut,Saw,\nNut,Drill,5",
        "Product,Saw,Drill,Saw\nBolt,1,2,3\nNut,,5,-",
        "Product,L1 Saw,L1 Drill,L2 Saw\nBolt,1,2,3\nNut,,5,",
        "Product,Saw 1,Drill 1,Saw 2,Drill 2\nBolt,1,2,3,\nNut,,5,,",
        "Station,Bolt,Nut\nSaw,1,\nDrill,2,5\nSaw,3,",
        "Product,Station 1,Time 1,Station 2,Time 2,Station 3,Time 3\nBolt,Saw,1,Drill,2,Saw,3\nNut,Drill,5",
        "Product,Route,Times\nBolt,Saw > Drill > Saw,1 > 2 > 3\nNut,Drill,5",
        "Product,Station,Seconds per piece\nBolt,Saw,60\nBolt,Drill,120\nBolt,Saw,180\nNut,Drill,300",
        "Product,Station,Pieces per hour\nBolt,Saw,60\nBolt,Drill,30\nBolt,Saw,20\nNut,Drill,12",
        "Product,Station,Minutes per lot\nBolt,Saw,10\nBolt,Drill,20\nBolt,Saw,30\nNut,Drill,20",
        "Product,Station,Time per batch\nBolt,Saw,10\nBolt,Drill,20\nBolt,Saw,30\nNut,Drill,20",
        "Times per lot\nProduct,Saw,Drill,Saw\nBolt,10,20,30\nNut,,20,",
        "Product,Station,Setup,Run\nBolt,Saw,0,1\nBolt,Drill,10,1\nBolt,Saw,10,2\nNut,Drill,4,4",
        "Product,Station,Per lot,Per piece\nBolt,Saw,,1\nBolt,Drill,20,\nBolt,Saw,10,2\nNut,Drill,4,4",
        "Item,Op,Description,Work centre,Cycle time\nBolt,10,Cut,Saw,1 min\nBolt,20,Bore,Drill,2 min\n\
         Bolt,30,Trim,Saw,180 s\nNut,10,Bore,Drill,5 min\nRivet,10,Cut,Saw,9 min",
    ];
    let sheets = same.map(|text| [("Routings", text)]);
    expect(&dated(), &sheets.each_ref().map(|it| (&it[..], TIMES)));
    let unnamed = [("Sheet1", ROUTINGS.1), ("Sheet2", ORDERS.1), ("Orders", ""), ("Routings", "")];
    expect(&dated(), &[(&unnamed, TIMES)]);
}

#[test]
fn orders() {
    let of = |text| [("Orders", text)];
    expect(
        &dated(),
        &[
            (&of("Product,Qty,Due\nBolt,10,50\nNut,4,60\nBolt,1,70"), "\"Bolt #2\", \"due\": 70"),
            (&of("Order,Product,Due\nA1,Bolt,50\nA2,Bolt,60"), "the orders have no quantity"),
            (&of("Order,Product,Qty\nA1,bolt,10\nA2,NUT,4\nTotal,,14"), TIMES),
            (&of("Order,Product,Qty\nA1,Bolt,10 pcs\nA2,Nut,4 pcs"), TIMES),
            (&of("Order,Product,Qty,Unit price\nA1,Bolt,10,3.5\nA2,Nut,4,1.25"), TIMES),
            (
                &of("Order,Product,Qty,Release\nA1,Bolt,10,2027-01-05\nA2,Nut,4,"),
                "\"release\": 1440",
            ),
            (
                &of(
                    "Order,Product,Qty,Order date,Ship date\nA1,Bolt,10,2026-12-01,2027-01-05\nA2,Nut,4,2026-12-09,2027-01-06",
                ),
                "\"due\": 1440",
            ),
        ],
    );
}

#[test]
fn a_due_date_without_an_hour() {
    let orders =
        [("Orders", "Order,Product,Qty,Due\nA1,Bolt,10,2027-01-05\nA2,Nut,4,2027-01-04 09:00")];
    assert!(read_with(&orders, &dated()).unwrap().account.contains("start of its day"));
    expect(&dated(), &[(&orders, "\"due\": 1440 ... \"due\": 540")]);
    let options = ReadOptions { due_time: Some("17:00".into()), ..dated() };
    expect(&options, &[(&orders, "\"due\": 2460 ... \"due\": 540")]);
}

#[test]
fn shifts() {
    let of = |text| [("Shifts", text)];
    let two_days = "\"period\": 10080, \"open\": [[360, 840], [1800, 2280]]";
    expect(
        &dated(),
        &[
            (&of("Days,From,To\nMon-Tue,6:00,14:00"), two_days),
            (&of("Days,From,To\nMonday to Tuesday,6 am,2 pm"), two_days),
            (&of("Days,From,To\nMon–Tue,6,14\nWed,closed,"), two_days),
            (&of("Day,Hours\nMon,6:00-14:00\nTue,06.00 - 14.00\nSun,-"), two_days),
            (&of("Shift,Mon,Tue,Wed,Thu\nEarly,6-14,6-14,,"), two_days),
            (&of("Shift,Start,End,Mon,Tue,Wed,Thu\nEarly,6:00,14:00,x,x,,"), two_days),
            (&of("Shift,Days,Start,End\nA,Mon/Tue,0600,1000\nB,Mon/Tue,1000,1400"), two_days),
            (&of("Days,From,To\nSun,22:00,06:00"), "[[0, 360], [9960, 10080]]"),
            (&of("Days,From,To\nSat-Mon,00:00,24:00"), "[[0, 1440], [7200, 10080]]"),
            (&of("Station,Days,From,To\nDrill,Mon-Tue,6:00,14:00"), "\"machine\": \"Drill\""),
        ],
    );
    let from_tuesday = ReadOptions { start: Some("2027-01-05 08:00".into()), ..dated() };
    expect(&from_tuesday, &[(&of("Days,From,To\nTue,6:00,14:00"), "[[0, 360], [9960, 10080]]")]);
}

#[test]
fn down_times_and_holidays() {
    let day = "{\"from\": 2880, \"to\": 4320}";
    let hours = "\"machine\": \"Saw\", \"from\": 1980, \"to\": 2100";
    expect(
        &dated(),
        &[
            (&[("Holidays", "Date,Name\n2027-01-06,Epiphany")], day),
            (&[("Holidays", "Date\n2027-01-06")], day),
            (&[("Holidays", "2027-01-06\n2027-05-01")], day),
            (&[("Closed", "From,To\n2027-01-06,2027-01-06")], day),
            (&[("Sheet3", "Machine,Date,From,To,Reason\nSaw,2027-01-05,9:00,11:00,Blade")], hours),
            (&[("Breakdowns", "Station,Start,Duration (h)\nSaw,2027-01-05 09:00,2")], hours),
            (&[("Downtime", "Station,From,Until\nsaw,5 Jan 2027 9:00,11:00")], hours),
        ],
    );
}

#[test]
fn stations_keep_their_order_or_take_one_with_few_levels() {
    let routings = ("Routings", "Product,Station,Time\nNut,Drill,5\nBolt,Saw,1\nBolt,Drill,2");
    expect(
        &dated(),
        &[
            (&[routings], "[\"Saw\", \"Drill\"] ... [[10, 20]]"),
            (
                &[routings, ("Stations", "Station,Machines\nDrill,3\nSaw,1")],
                "[3, 1] ... [[null, 10], [20, null]]",
            ),
        ],
    );
}

#[test]
fn interleaving_can_be_turned_off() {
    let read = |interleave| read_with(&[], &ReadOptions { interleave, ..dated() }).unwrap();
    assert!(read(None).instance.interleaves() && read(None).account.contains("--no-interleave"));
    assert!(!read(Some(false)).instance.interleaves());
}

#[test]
fn plain_tables_fold_their_routes_and_skip_at_a_dash() {
    let json = |text: &str, uneven| {
        read_bytes("file", text.into(), &ReadOptions { uneven, ..ReadOptions::default() })
            .map(|it| String::from_utf8(written(&it.instance, Format::Json)).unwrap())
            .unwrap_or_else(|it| it.to_string())
    };
    let folded = json("job,Cut,Coat,Bake,Coat,Bake,Pack\nOak,1,2,3,4,5,6\nElm,1,1,1,1,1,1", false);
    assert!(folded.contains("[[1, 2, 3, null], [null, 4, 5, 6]]"), "{folded}");
    assert!(json("job,Saw,Drill\nA,1,-\nB,3,4", false).contains("[[1, null]]"));
    for text in ["job,Saw,Drill\nA,1,\nB,3,4", "job,machine,time\nA,Saw,1\nB,Saw,3\nB,Drill,4"] {
        let refusal = json(text, false);
        assert!(refusal.contains("--uneven") && !refusal.contains("write 0"), "{refusal}");
        assert!(json(text, true).contains("[[1, null]]"));
    }
}
