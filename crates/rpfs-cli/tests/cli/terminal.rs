//! Text at 80 columns.

use crate::Desk;

fn fits_with_whole(text: &str, words: &[&str]) {
    assert!(text.lines().all(|line| line.chars().count() <= 80), "{text}");
    for word in words {
        assert!(text.contains(word), "{word}\n{text}");
    }
}

#[test]
fn job_names_are_not_broken() {
    let desk = Desk::new();
    let name = |job| format!("wafer-lot-{job}-for-the-northern-plant batch {job}");
    let names: Vec<_> = (1..=5).map(name).collect();
    let rows: String = names.iter().map(|name| format!("{name},1000000,5\n")).collect();
    desk.write("shop.csv", format!("job,due,Saw\n{rows}"));
    let out = desk.ok("COLUMNS=80 rpfs solve shop.csv");
    let (table, order) = out.split_once("Order:").unwrap();
    fits_with_whole(order, &names.iter().map(String::as_str).collect::<Vec<_>>());
    fits_with_whole(table, &["Completion", "Tardiness", "1000000"]);
}

#[test]
fn the_words_of_a_report_and_of_the_list_of_methods_are_not_broken() {
    let desk = Desk::new();
    let methods = r#"[{ method = "sa", grid = { initial-temperature = [1, 10, 100, 1000] } }]"#;
    let study = "sizes = [\"5x4x3\"]\nbudget = { evaluations = 30 }";
    desk.write("s.toml", format!("{study}\nmethods = {methods}"));
    let out = desk.ok("COLUMNS=80 rpfs experiment run s.toml");
    fits_with_whole(&out, &["initial-temperature=10 ", "initial-temperature=1000", "Wilcoxon's"]);
    fits_with_whole(&desk.ok("COLUMNS=80 rpfs methods"), &["pseudo-code"]);
}
