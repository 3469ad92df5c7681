//! Each mistake is refused with its sheet and its cell, and a misspelt name with the nearest.

use super::{ORDERS, ROUTINGS, dated, read_with};

const STATIONS: (&str, &str) = ("Stations", "Station,Machines\nSaw,1\nDrill,2");
const SHIFTS: (&str, &str) = ("Shifts", "Station,Days,From,To\nSaw,Mon-Fri,08:00,16:00");
const DOWN: (&str, &str) =
    ("Down times", "Station,Copy,From,To\nDrill,2,2027-01-05 09:00,2027-01-05 11:00");
const SETUPS: (&str, &str) = ("Setups", "Station,From,Bolt,Nut\nDrill,Bolt,0,7\nDrill,Nut,8,0");

#[test]
fn a_mistake_names_its_sheet_and_cell() {
    let right = [ORDERS, ROUTINGS, STATIONS, SHIFTS, DOWN, SETUPS];
    assert_eq!(read_with(&right, &dated()).unwrap().warnings, [""; 0]);
    let cases = [
        (ORDERS, "Bolt", "Blot", "B2 ... has no routing ... \"Bolt\""),
        (ORDERS, "Nut", "Washer", "B3 ... has no routing"),
        (ORDERS, "Nut", "", "B3 ... no product"),
        (ORDERS, ",10,", ",0,", "C2 ... more than 0"),
        (ORDERS, ",10,", ",-3,", "C2 ... more than 0"),
        (ORDERS, ",4,", ",four,", "C3 ... \"four\""),
        (ORDERS, ",4,", ",,", "C3 ... empty"),
        (ORDERS, "A2,Nut", "A1,Bolt", "A3 ... given twice ... A2"),
        (ORDERS, "2027-01-04 17:00", "2027-02-30", "D3"),
        (ORDERS, "2027-01-04 17:00", "soon", "D3"),
        (ROUTINGS, "20,Drill", "20,Dril", "C3 ... \"Drill\""),
        (ROUTINGS, "Bolt,20", "Bolr,20", "A3 ... \"Bolt\""),
        (ROUTINGS, "Bolt,30", "Bolt,10", "B4 ... B2"),
        (ROUTINGS, "Drill,2", "Drill,fast", "D3"),
        (ROUTINGS, "Drill,2", "Drill,-2", "D3"),
        (ROUTINGS, "20,Drill", "20,", "C3 ... no station"),
        (STATIONS, "Drill,2", "Drill,0", "B3"),
        (STATIONS, "Drill,2", "Drill,1.5", "B3"),
        (STATIONS, "Drill,2", "Drill,2\nSaw,3", "A4 ... A2"),
        (SHIFTS, "08:00,16:00", "16:00,08:00", "D2 ... before it starts"),
        (SHIFTS, "16:00", "late", "D2 ... no time of day"),
        (SHIFTS, "Saw", "Sow", "A2 ... \"Saw\""),
        (SHIFTS, "Mon-Fri", "Mondy", "B2 ... no day of the week"),
        (DOWN, "Drill", "Drlil", "A2 ... \"Drill\""),
        (DOWN, "11:00", "08:00", "D2 ... before it starts"),
        (DOWN, "Drill,2", "Drill,3", "B2 ... which has 2"),
        (SETUPS, "Drill,Nut", "Drill,Nutt", "B3 ... \"Nut\""),
        (SETUPS, "Bolt,Nut", "Bolt,Nutt", "D1 ... \"Nut\""),
        (SETUPS, "Drill,Nut", "Drll,Nut", "A3 ... \"Drill\""),
        (SETUPS, "8,0", "x8,0", "C3"),
    ];
    let wrong = cases.into_iter().filter_map(|((name, text), old, new, parts)| {
        let changed = text.replacen(old, new, 1);
        let sheets = right.map(|it| if it.0 == name { (name, changed.as_str()) } else { it });
        let said = read_with(&sheets, &dated())
            .map_or_else(|it| it.to_string(), |it| format!("read, with {:?}", it.warnings));
        let is_right = !said.starts_with("read")
            && said.contains(&format!("sheet \"{name}\""))
            && parts.split(" ... ").all(|part| said.contains(part));
        (!is_right).then(|| format!("{old} as {new}: {said}"))
    });
    assert_eq!(wrong.collect::<Vec<_>>().join("\n"), "");
}

#[test]
fn without_a_list_of_stations_a_near_name_gives_a_warning() {
    let routings = ROUTINGS.1.replace("30,Saw", "30,Saw,3\nBolt,35,Drill,1\nBolt,40,Dril");
    let read = read_with(&[("Routings", &routings)], &dated()).unwrap();
    assert!(read.warnings[0].contains("C6") && read.warnings[0].contains("did you mean \"Drill\""));
}

#[test]
fn an_empty_list_of_orders_is_named() {
    let error = read_with(&[("Orders", "Order,Product,Qty,Due")], &dated()).unwrap_err();
    assert!(error.to_string().contains("sheet \"Orders\": there is no order"), "{error}");
}
