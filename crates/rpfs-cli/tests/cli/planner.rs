//! From a planner's workbook to the shop floor, and again after a breakdown.

use calamine::{Data, DataType, Reader};
use serde_json::{Value, json};

use crate::browser::{Browser, PICTURE};
use crate::shops::{change, parse};
use crate::{Desk, checker, project};

const DATED: &str = "--start 2027-01-04 --unit minutes";
const BUDGET: &str = "--evaluations 20000";

fn desk() -> Desk {
    let desk = Desk::new();
    desk.ok(&format!("cp '{}'/* .", project("crates/rpfs-cli/tests/planner").display()));
    desk
}

#[test]
fn the_sample_means_its_instance_and_converts_back() {
    let desk = desk();
    desk.ok(&format!("rpfs convert orders.xlsx {DATED} --strict -o read.json"));
    assert_eq!(parse(&desk, "read.json"), parse(&desk, "orders.json"));
    for table in ["out/orders.csv", "out/orders.xlsx"] {
        desk.ok(&format!("mkdir -p out && rpfs convert orders.json -o {table}"));
        desk.ok(&format!("rpfs convert {table} --strict -o read.json"));
        assert_eq!(parse(&desk, "read.json"), parse(&desk, "orders.json"), "{table}");
    }
    for (file, times) in [
        ("partial-loop.csv", json!([[27, 15, 10, null], [null, 7, 23, 19]])),
        ("partial-loop-2.csv", json!([[10, 12, 13], [null, 29, null], [9, null, 4]])),
    ] {
        desk.ok(&format!("rpfs convert {file} --strict -o read.json"));
        assert_eq!(parse(&desk, "read.json")["jobs"][0]["times"], times);
    }
}

#[test]
fn a_checker_accepts_the_plan_and_the_one_after_a_breakdown() {
    let desk = desk();
    desk.ok(&format!("rpfs solve orders.xlsx {DATED} {BUDGET} -o plan.json"));
    let (mut shop, plan) = (parse(&desk, "orders.json"), parse(&desk, "plan.json"));
    assert_eq!(checker::tmax(&shop, &plan).map(Value::from), Ok(plan["value"].clone()));

    let breakdown = json!({"machine": "Clean", "from": 600, "to": 900});
    shop["down"].as_array_mut().unwrap().push(breakdown);
    assert!(checker::tmax(&shop, &plan).unwrap_err().starts_with("not its time"));
    desk.write("shop.json", shop.to_string());
    desk.ok(&format!("rpfs solve shop.json --from plan.json --now 600 {BUDGET} -o plan.json"));
    let plan = parse(&desk, "plan.json");
    assert_eq!(checker::tmax(&shop, &plan).map(Value::from), Ok(plan["value"].clone()));
    change(&desk, "one.json", "copies", json!([1, 1, 1, 1, 1, 1]));
    assert!(checker::tmax(&parse(&desk, "one.json"), &plan).is_err());
}

#[test]
fn the_tables_may_be_files_of_their_own() {
    let desk = Desk::new();
    desk.ok("rpfs generate --template -o whole.csv && rpfs convert whole.csv -o whole.json");
    for table in desk.read("whole.csv").split("\n\n") {
        let (name, rows) = table.split_once('\n').unwrap();
        desk.write(&format!("whole/{name}.csv"), rows);
    }
    desk.ok("rpfs convert whole -o folder.json && rpfs convert whole/*.csv -o files.json");
    assert_eq!(desk.read("folder.json"), desk.read("whole.json"));
    assert_eq!(parse(&desk, "files.json")["jobs"], parse(&desk, "whole.json")["jobs"]);
    desk.refused("rpfs solve whole -o whole/Orders.csv", &["Orders.csv"]);
    desk.write("whole/Orders.csv", "Order,Product,Quantity\nA,Felx,3\nB,Flex,4");
    desk.refused("rpfs solve whole", &["Orders.csv", "B2", "\"Flex\""]);
}

#[test]
fn the_workbook_opens_on_the_orders_and_has_a_list_for_each_station() {
    let desk = desk();
    let out = desk.ok(&format!("rpfs solve orders.xlsx {DATED} {BUDGET} -o p.xlsx -o p.json"));
    let (mut book, plan) =
        (calamine::open_workbook_auto(desk.path("p.xlsx")).unwrap(), parse(&desk, "p.json"));
    assert_eq!(
        book.sheet_names().join(" "),
        "Orders Clean Laminate Expose Develop Etch Strip Load Why late Jobs Operations Result"
    );
    let mut under = |name: &str, first: &str| -> Vec<Vec<Data>> {
        let sheet = book.worksheet_range(name).unwrap();
        sheet.rows().skip_while(|row| row[0] != first).map(<[_]>::to_vec).collect()
    };
    // 46391 is the start's day.
    let minutes =
        |cell: &Data| ((cell.get_datetime().unwrap().as_f64() - 46391.0) * 1440.0).round();

    let orders = under("Orders", "Order");
    let labels: Vec<_> = orders[0][..8].iter().map(Data::to_string).collect();
    assert_eq!(labels.join(" "), "Order Product Qty Customer Start Completion Due Status");
    let jobs = plan["jobs"].as_array().unwrap();
    assert_eq!(orders.len(), jobs.len() + 1);
    for job in jobs {
        let row = orders.iter().find(|row| row[0] == *job["job"].as_str().unwrap()).unwrap();
        assert_eq!(
            [minutes(&row[5]), minutes(&row[6])],
            ["completion", "due"].map(|it| job[it].as_f64().unwrap())
        );
        assert_eq!(row[7] == "Late", job["tardiness"] != 0);
    }
    let late = jobs.iter().filter(|job| job["tardiness"] != 0).count();
    assert!(out.contains(&format!("\n{late} of 24 orders are late")), "{out}");
    assert!(out.contains("\nBottleneck: "), "{out}");

    let starts: Vec<_> = under("Expose", "Start")[1..].iter().map(|row| minutes(&row[0])).collect();
    let own = plan["operations"].as_array().unwrap().iter().filter(|it| it["machine"] == "Expose");
    let mut planned: Vec<_> = own.map(|it| (it["copy"].as_u64(), it["start"].as_u64())).collect();
    planned.sort_unstable();
    let planned: Vec<_> = planned.iter().map(|it| it.1.unwrap() as f64).collect();
    assert_eq!(starts, planned);
}

#[test]
fn the_planners_own_columns_stay_text() {
    let desk = Desk::new();
    let (product, note) = ("<img src=x onerror=alert(1)>", "=HYPERLINK(1)");
    desk.write(
        "o.csv",
        format!("Order,Product,Qty,Due,Note\nA,{product},2,1,{note}\nB,{product},3,1,"),
    );
    desk.write("r.csv", format!("Product,Station,Time\n{product},</script>,4\n{product},Saw,1"));
    desk.ok("rpfs solve o.csv r.csv -o p.xlsx -o p.html");
    let mut book = calamine::open_workbook_auto(desk.path("p.xlsx")).unwrap();
    assert!(book.worksheet_formula("Orders").unwrap().is_empty());
    assert!(book.worksheet_range("Orders").unwrap().cells().any(|it| it.2 == note));
    let mut page = Browser::open(&desk.path("p.html"));
    assert!(page.text("#jobs").contains(product) && page.text("#loads").contains("</script>"));
    assert_eq!(page.eval("document.querySelectorAll('img').length"), 0);
    assert_eq!(page.complaints(), Vec::<Value>::new());
}

#[test]
fn the_page_finds_colours_turns_and_shows_what_moved() {
    let desk = desk();
    desk.ok(&format!("rpfs solve orders.xlsx {DATED} --method edd -o plan.json"));
    let again = "--from plan.json --now '2027-01-05 09:30'";
    desk.ok(&format!("rpfs solve orders.xlsx {DATED} {BUDGET} {again} -o p.html -o p.json"));
    let mut page = Browser::open(&desk.path("p.html"));

    let completions = |name| {
        let jobs = parse(&desk, name)["jobs"].as_array().unwrap().clone();
        jobs.iter().map(|it| (it["job"].clone(), it["completion"].clone())).collect::<Vec<_>>()
    };
    let before = completions("plan.json");
    let moved = completions("p.json").iter().filter(|it| !before.contains(it)).count();
    let count = |page: &mut Browser, it: &str| {
        page.eval(&format!("document.querySelectorAll('{it}').length"))
    };
    assert!(moved > 0);
    assert_eq!(count(&mut page, "#moved tr"), moved);
    let late = count(&mut page, "#jobs .overdue");
    assert!(page.text("#lateness h2").starts_with(&format!("{late} of 24 orders")));

    let mut pictures = vec![page.eval(PICTURE)];
    let mut expect_change = |page: &mut Browser, cause: &str| {
        let picture = page.eval(PICTURE);
        assert!(!pictures.contains(&picture), "{cause} changed nothing");
        pictures.push(picture);
    };
    let click = |page: &mut Browser, control: &str| {
        let point = page.point(control, 0.5, 0.5);
        page.click(point);
    };
    for control in ["#fold", "#day", "#by-job", "#late"] {
        click(&mut page, control);
        expect_change(&mut page, control);
    }
    assert!(page.text("#status").starts_with(&format!("{late} of 24 found · Showing ")));
    assert_eq!(count(&mut page, "#jobs tbody tr:not([hidden])"), late);
    ["#late", "#by-machine", "#reset", "#find"].into_iter().for_each(|it| click(&mut page, it));
    page.type_in("flex");
    expect_change(&mut page, "a product");
    page.type_in(" 7003");
    assert!(page.text("#status").starts_with("1 of 24 found · Following WO-7003"));

    assert!(page.text("#keys").contains("Four-layer"));
    page.eval("colour.value = 'lateness'; colour.dispatchEvent(new Event('change'))");
    expect_change(&mut page, "the colours");
    assert!(!page.text("#keys").contains("Four-layer"));
    assert_eq!(page.complaints(), Vec::<Value>::new());
}

#[test]
fn a_proof_says_that_it_holds_where_no_order_overtakes() {
    let desk = desk();
    let claim = "Tmax 3 minutes, optimal for plans in which all stations keep one order";
    let out = desk.ok("rpfs solve overtaking.csv -o p.html -o p.svg -o p.xlsx");
    let mut book = calamine::open_workbook_auto(desk.path("p.xlsx")).unwrap();
    let sheet = book.worksheet_range("Orders").unwrap();
    let cells: String = sheet.cells().map(|it| it.2.to_string()).collect();
    for text in [out, desk.read("p.html"), desk.read("p.svg"), cells] {
        assert_eq!(text.matches(claim).count(), text.matches("optimal").count());
        assert!(text.contains(claim), "{text}");
    }
    let out = desk.ok(&format!("rpfs solve orders.xlsx {DATED} --method edd"));
    assert!(out.contains(" for plans in which all stations keep one order, gap "), "{out}");
    assert!(desk.ok("rpfs solve example.json").contains("\nTmax 6, optimal\n"));
}

#[test]
fn ties_between_plans_for_routed_orders_go_to_the_least_weighted_tardiness() {
    let desk = Desk::new();
    // Whatever is done, the first order is 90 late. The others are on time only in one order.
    let orders = "Order,Product,Qty,Due,Weight\nA,P,1,-89,1\nB,P,5,7,1\nC,P,4,8,9\nD,P,1,8,9\n";
    desk.write("o.csv", orders);
    desk.write("r.csv", "Product,Station,Minutes per piece\nP,Saw,1\n");
    let solved = |flags: &str| desk.json(&format!("rpfs solve o.csv r.csv --json {flags}"));
    for method in ["auto", "bb", "ig"] {
        let result = solved(&format!("--method {method} --time-limit 1h"));
        let found = ["value", "then", "then_value", "stop"].map(|key| result[key].clone());
        assert_eq!(found, [json!(90), json!("weighted-tardiness"), json!(94), json!("proved")]);
    }
    assert_eq!(solved("--then makespan")["then"], "makespan");
    assert_eq!(solved("--method ga --evaluations 50")["then"], Value::Null);
    desk.ok("rpfs convert o.csv r.csv -o shop.json");
    assert_eq!(desk.json("rpfs solve shop.json --json")["then"], Value::Null);
}

#[test]
fn the_default_tie_break_keeps_a_counted_budget_and_lessens_the_lateness() {
    let desk = desk();
    let line = format!("rpfs solve orders.xlsx {DATED} --evaluations 300000 --json");
    let [alone, default] = ["--then tmax", ""].map(|flags| {
        let result = desk.json(&format!("{line} {flags} -o p.json"));
        assert_eq!(result["evaluations"], 300_000);
        let jobs = parse(&desk, "p.json")["jobs"].as_array().unwrap().clone();
        jobs.iter().map(|job| job["tardiness"].as_i64().unwrap()).sum::<i64>()
    });
    assert!(default < alone, "{default} {alone}");
}
