//! Instance format 3, and `--overtake`.

use serde_json::{Value, json};

use crate::browser::{Browser, PICTURE};
use crate::shops::parse;
use crate::{Desk, project};

fn desk() -> Desk {
    let desk = Desk::new();
    desk.ok(&format!("cp '{}' .", project("experiments/examples/plant.json").display()));
    desk
}

#[test]
fn a_plant_is_solved_and_its_schedule_files_pass_verify() {
    let desk = desk();
    let flags =
        "--start 2027-01-04 --unit hours --evaluations 5000 --json -o p.json -o p.csv -o p.xlsx";
    desk.ok(&format!("rpfs solve plant.json --method edd {flags}"));
    let result = desk.json(&format!("rpfs solve - {flags} < plant.json"));
    let found = ["value", "overrun", "scope", "order", "then"].map(|key| result[key].clone());
    assert_eq!(json!(found), json!([1, 0, "schedules", ["A", "B"], "weighted-tardiness"]));
    let painting = json!({"job": "B", "step": 1, "name": null, "station": "Booth", "machine": "Booth 1",
        "operator": "Painter", "start": 7, "end": 10, "setup": 2, "past": false,
        "start_date": "2027-01-04T07:00:00", "end_date": "2027-01-04T10:00:00",
        "planned_end": 10, "source": null, "left": null});
    let rows = parse(&desk, "p.json")["operations"].as_array().unwrap().clone();
    assert_eq!((&rows[0]["past"], &rows[0]["end"]), (&json!(true), &json!(5)));
    assert!(rows.contains(&painting), "{rows:?}");
    for file in ["p.json", "p.csv", "p.xlsx"] {
        let out = desk.ok(&format!("rpfs verify plant.json --plan {file}"));
        assert_eq!(out, "The schedule can be run: tmax 1, overrun 0\n");
    }
    desk.write("p.csv", desk.read("p.csv").replace("Painter,7,10", "Painter,6,9"));
    let ended = desk.run("rpfs verify plant.json --plan p.csv --json");
    let verdict: Value = serde_json::from_str(&ended.out).unwrap();
    assert_eq!((ended.status, &verdict["faults"][0]["rule"]), (3, &json!("setups")));
}

#[test]
fn an_overrun_is_said_first() {
    let desk = desk();
    let plant = desk.read("plant.json").replace("\"due\": 20", "\"due\": 20, \"deadline\": 15");
    desk.write("plant.json", plant.replace("\"capacity\"", "\"down\": [[0, 10]], \"capacity\""));
    let out =
        desk.ok("rpfs solve plant.json --evaluations 2000 -o p.html -o p.xlsx -o p.svg -o p.json");
    let heading = "1 limit is overrun, by 6";
    assert!(out.starts_with(&format!("{heading}\n  B: completes 6 after its deadline\n")), "{out}");
    assert_eq!(
        parse(&desk, "p.json")["overruns"],
        json!([{"job": "B", "step": null, "limit": "deadline", "by": 6}])
    );
    assert!(
        desk.read("p.svg").contains(heading) && desk.read("p.svg").contains("class=\"overrun\"")
    );
    let sheets = desk.ok("python3 -c \"import re, zipfile; print(*re.findall('sheet name=.([^\\\"]*)', zipfile.ZipFile('p.xlsx').read('xl/workbook.xml').decode()))\"");
    assert_eq!(
        sheets,
        "Overruns Orders Booth Oven Outside Painter Load Why late Jobs Operations Result\n"
    );

    let mut page = Browser::open(&desk.path("p.html"));
    assert!(page.eval("document.body.innerText").as_str().unwrap().starts_with(heading));
    let mut tips = String::new();
    for (across, down) in
        (1..20).flat_map(|across| (1..14).map(move |down| (across, down))).step_by(2)
    {
        let point = page.point("#chart", f64::from(across) / 20.0, f64::from(down) / 14.0);
        page.mouse("Moved", point);
        tips += &page.text("#tip");
    }
    for words in [
        "Step 1 (White) on Booth 1 with Painter",
        "In one run with",
        "Overrun: completes 6",
        "Painter is off",
    ] {
        assert!(tips.contains(words), "{words}\n{tips}");
    }
    assert!(!tips.contains("Paused"), "{tips}");
    let by_machine = page.eval(PICTURE);
    page.eval(
        "document.querySelector('#by-job').click(), document.querySelector('#chain').click()",
    );
    assert_ne!(page.eval(PICTURE), by_machine);
    assert_eq!(page.complaints(), [] as [Value; 0]);
}

#[test]
fn a_converted_plant_is_the_same_plant() {
    let desk = desk();
    let tiny = project("experiments/plants/tiny.json");
    for number in 1..=40 {
        desk.ok(&format!(
            "rpfs convert '{}' --instance {number} -o a.json && rpfs convert a.json -o b.json",
            tiny.display()
        ));
        assert_eq!(desk.read("a.json"), desk.read("b.json"));
        let files = [format!("'{}' --instance {number}", tiny.display()), "a.json".into()];
        let [old, new] = files.map(|it| {
            desk.ok(&format!("rpfs solve {it} --evaluations 300 -o p.csv >/dev/null && cat p.csv"))
        });
        assert_eq!(old, new);
    }
}

#[test]
fn overtaking_keeps_the_shops_columns_and_is_named_where_it_could_help() {
    let desk = Desk::new();
    desk.ok(&format!("cp '{}' boards.json", project("experiments/shops/boards-12.json").display()));
    assert!(
        desk.ok("rpfs solve boards.json --evaluations 2000 -o a.csv -o a.html")
            .contains("--overtake")
    );
    assert!(
        desk.read("a.html").contains("--overtake")
            && !desk.ok("rpfs solve example.json").contains("--overtake")
    );
    let result = desk.json("rpfs solve boards.json --overtake --evaluations 20000 --json -o b.csv");
    assert_eq!((&result["scope"], &result["overrun"]), (&json!("schedules"), &json!(0)));
    assert_eq!(desk.read("a.csv").lines().next(), desk.read("b.csv").lines().next());
    assert_eq!(desk.json("rpfs verify boards.json --plan b.csv --json")["value"], result["value"]);

    let study = |key| {
        format!(
            "files = [\"boards.json\"]\n{key}\nmethods = [\"auto\"]\nbudget = {{ evaluations = 100000 }}\n"
        )
    };
    let values = [("orders", ""), ("free", "overtake = true")].map(|(name, key)| {
        desk.write("s.toml", study(key));
        desk.ok(&format!("rpfs experiment run s.toml --out {name}"));
        let column =
            desk.read(&format!("{name}/runs.csv")).split(',').position(|it| it == "value").unwrap();
        desk.runs(name)[0][column].parse::<u32>().unwrap()
    });
    assert!(values[1] < values[0], "{values:?}");
    desk.write("s.toml", study("overtake = true").replace("auto", "ga"));
    desk.refused("rpfs experiment run s.toml --out ga", &["line 2", "ga needs an order"]);
}

#[test]
fn a_hybrid_flow_shop_overtakes_unless_its_method_needs_an_order() {
    let desk = Desk::new();
    desk.write("hybrid.txt", "3\n2\n2 1\n41 17\n28 23\n55 12\n");
    for (method, scope) in [("auto", "schedules"), ("bb", "orders")] {
        let result =
            desk.json(&format!("rpfs solve hybrid.txt --method {method} --evaluations 500 --json"));
        assert_eq!(json!([result["value"], result["scope"]]), json!([86, scope]));
    }
}

#[test]
fn what_a_plant_cannot_do_or_be_exits_2() {
    let desk = desk();
    let plant = desk.read("plant.json");
    desk.write("typo.json", format!("[{plant},\n{}]", plant.replace("\"wait\"", "\"wiat\"")));
    for (command, words) in [
        ("solve plant.json --method ga", "ga needs an order"),
        ("solve example.json --overtake --method bb", "bb needs an order"),
        ("solve plant.json --from A,B", "a plant takes a schedule"),
        ("solve example.json -o plant.json", "--force"),
        ("solve typo.json --instance 2", "typo.json, job 1, line 27, column"),
        ("export plant.json -o model.lp", "this is a plant"),
        ("verify plant.json --plan example.json", "not a schedule"),
    ] {
        desk.refused(&format!("rpfs {command}"), &[words]);
    }
}
