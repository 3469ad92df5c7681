//! Schedules in files and on the terminal.

use calamine::{Data, Reader};
use serde_json::{Value, json};

use crate::{Desk, project};

pub(crate) const HOSTILE: [&str; 5] = [
    "</script><img src=//rpfs.invalid/x onerror=alert(1)>",
    "=HYPERLINK(\"x\")&'<b>]]>",
    "\u{1b}[31mred\u{9b}\u{7}\u{202e}",
    "two\nlines\u{0}\u{ffff}.",
    "سفارش ۱",
];

/// Writes `hostile.json`, in which every name tries to be more than text.
pub(crate) fn write_hostile(desk: &Desk) {
    let jobs: Vec<_> = HOSTILE
        .iter()
        .zip(1..)
        .map(|(name, it)| json!({"name": name, "due": 9 * it, "times": [[5, 4], [3 + it, 6]]}))
        .collect();
    desk.write(
        "hostile.json",
        json!({"name": HOSTILE[0], "machines": [HOSTILE[1], HOSTILE[2]], "jobs": jobs}).to_string(),
    );
}

#[test]
fn a_schedule_has_the_inputs_names_unit_and_dates() {
    let desk = Desk::new();
    let input = project("crates/rpfs-cli/tests/inputs/due-as-dates.csv");
    let out = desk.ok(&format!("rpfs evaluate '{}' --start 2027-01-04 --unit hours --order J2,J4,J3,J1 -o p.json -o p.csv -o p.xlsx", input.display()));
    assert!(out.contains("2027-01-07 00:00") && out.contains("Tmax 12 hours"), "{out}");

    let plan: Value = serde_json::from_str(&desk.read("p.json")).unwrap();
    assert_eq!(
        plan["jobs"]
            .as_array()
            .unwrap()
            .iter()
            .map(|it| it["completion"].as_i64().unwrap())
            .collect::<Vec<_>>(),
        [59, 64, 69, 72]
    );
    let last = json!({"position": 4, "job": "J1", "level": 3, "machine": "M3", "start": 71, "end": 72, "setup": 0, "start_date": "2027-01-06T23:00:00", "end_date": "2027-01-07T00:00:00", "copy": 1});
    assert_eq!(plan["operations"][35], last);
    assert_eq!(
        desk.csv("p.csv")[35].join(","),
        "4,J1,3,M3,71,72,72,60,12,0,2027-01-06 23:00:00,2027-01-07 00:00:00,2027-01-07 00:00:00,2027-01-06 12:00:00,1"
    );

    let mut book = calamine::open_workbook_auto(desk.path("p.xlsx")).unwrap();
    let operations = book.worksheet_range("Operations").unwrap();
    assert_eq!((operations.height(), &operations[(36, 5)]), (37, &Data::Float(72.0)));
    assert!(
        matches!(operations[(36, 8)], Data::DateTime(date) if date.to_ymd_hms_milli() == (2027, 1, 7, 0, 0, 0, 0))
    );
    assert_eq!(book.worksheet_range("Jobs").unwrap()[(4, 4)], Data::Float(12.0));
}

#[test]
fn names_stay_text() {
    let desk = Desk::new();
    write_hostile(&desk);
    let ended = desk.run("rpfs solve hostile.json -o p.json -o p.csv -o p.xlsx -o p.svg -o p.html && rpfs solve hostile.json --json");
    assert_eq!(ended.status, 0, "{}", ended.err);
    for text in [ended.out, ended.err, desk.read("p.svg"), desk.read("p.html")] {
        assert!(!text.contains(|it: char| it.is_control() && it != '\n'));
    }
    for markup in [desk.read("p.svg"), desk.read("p.html")] {
        assert!(
            !markup.contains("<img")
                && !markup.contains("<b>")
                && markup.contains("&lt;/script&gt;")
        );
    }
    assert!(desk.csv("p.csv").iter().flatten().all(|cell| !cell.starts_with('=')));
    let mut book = calamine::open_workbook_auto(desk.path("p.xlsx")).unwrap();
    assert!(book.worksheet_formula("Operations").unwrap().is_empty());
    assert_eq!(
        book.worksheet_range("Operations").unwrap()[(1, 3)],
        Data::String(HOSTILE[1].into())
    );
    let plan: Value = serde_json::from_str(&desk.read("p.json")).unwrap();
    assert!(
        [0, 1, 3, 4]
            .iter()
            .all(|&it| plan["order"].as_array().unwrap().contains(&json!(HOSTILE[it])))
    );
}

#[test]
fn a_bad_output_path_is_refused_before_the_solving() {
    let desk = Desk::new();
    desk.ok("rpfs generate 40x40x4 -o shop.json && ln -s shop.json link.json && mkdir folder.csv");
    let before = desk.read("shop.json");
    // Without a limit, bb would not end on this instance.
    for (output, cause) in [
        ("shop.json", "input"),
        ("./link.json", "input"),
        ("no/plan.csv", "folder"),
        ("folder.csv", "folder"),
        ("plan.pdf", ".html"),
    ] {
        desk.refused(
            &format!("rpfs solve shop.json --method bb -o good.csv -o {output}"),
            &[output, cause],
        );
    }
    desk.refused("rpfs convert - -o shop.json < shop.json", &["input"]);
    assert_eq!(desk.read("shop.json"), before);
    assert!(!desk.path("good.csv").exists());
}

#[test]
fn a_failed_write_still_prints_the_result() {
    let ended =
        Desk::new().run("trap '' XFSZ; ulimit -f 1; rpfs solve example.json --json -o plan.html");
    assert!(
        ended.status == 1 && ended.err.contains("plan.html") && ended.out.contains("\"value\": 6"),
        "{}",
        ended.err
    );
}

#[test]
fn the_table_fits_the_width() {
    let desk = Desk::new();
    write_hostile(&desk);
    let out = desk.ok("COLUMNS=60 rpfs solve hostile.json");
    assert!(
        out.contains("Tardiness") && out.lines().all(|line| line.chars().count() <= 60),
        "{out}"
    );
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let desk = Desk::new();
    let ended = desk.run("{ rpfs generate 2000x20x5; echo $? > status; } | head -c 1");
    assert_eq!((ended.err.as_str(), desk.read("status").as_str()), ("", "0\n"));
}

#[test]
fn convert_gives_a_template_that_reads_back() {
    let desk = Desk::new();
    desk.ok("rpfs generate 5x3x2 --with release,weight,transport,setups -o a.json");
    desk.ok("rpfs convert a.json -o a.csv && rpfs convert a.csv -o b.xlsx && rpfs convert b.xlsx -o b.json");
    assert_eq!(desk.read("b.json"), desk.read("a.json").replace("5x3x2-s1", "b"));
}

#[test]
fn a_column_of_a_schedule_has_one_place() {
    let desk = Desk::new();
    let header = |flags: &str| {
        desk.ok(&format!("rpfs generate 3x2x2 {flags} -o plan.csv"));
        desk.read("plan.csv").lines().next().unwrap().to_owned()
    };
    let always = "position,job,level,machine,start,end,completion,due,tardiness,setup";
    assert_eq!(header("| rpfs solve -"), format!("{always},copy"));
    assert_eq!(
        header("--with setups | rpfs solve - --start 2027-01-04 --unit hours"),
        format!("{always},start_date,end_date,completion_date,due_date,copy")
    );
}

#[test]
fn warnings_travel_with_the_plan() {
    let desk = Desk::new();
    let input = project("crates/rpfs-cli/tests/inputs/misread/changeover-sheet.xlsx");
    let files = "-o p.json -o p.xlsx -o p.html";
    let ended = desk.run(&format!("rpfs solve '{}' --method edd --json {files}", input.display()));
    let warned: Vec<_> = ended.err.lines().filter_map(|it| it.strip_prefix("warning: ")).collect();
    assert!(!warned.is_empty(), "{}", ended.err);
    for text in [&ended.out, &desk.read("p.json")] {
        assert_eq!(serde_json::from_str::<Value>(text).unwrap()["warnings"], json!(warned));
    }
    let mut book = calamine::open_workbook_auto(desk.path("p.xlsx")).unwrap();
    let result = book.worksheet_range("Result").unwrap();
    assert!(result.rows().any(|row| row[0] == "warnings" && row[1] == warned[0]));
    assert!(desk.read("p.html").contains(&warned[0].replace('"', "&quot;")));
}

#[test]
fn the_page_says_how_late_or_early_a_job_is_with_a_unit_and_no_sign() {
    let desk = Desk::new();
    for (due, flags, expected) in [
        (10, "", ">20 time units late<"),
        (50, "", ">20 time units to spare<"),
        (10, "--unit minutes", ">20 min late<"),
    ] {
        desk.write("one.json", json!({"jobs": [{"due": due, "times": [[30]]}]}).to_string());
        desk.ok(&format!("rpfs solve one.json {flags} -o plan.html"));
        assert!(desk.read("plan.html").contains(expected), "{expected}");
    }
}
