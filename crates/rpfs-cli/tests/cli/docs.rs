//! The commands in the docs, run as written.

use crate::{Desk, project};

/// Runs each `$` line of a page's `console` blocks, which must print what stands under it.
/// A line of `...` stands for anything.
fn follow(page: &str) -> Desk {
    let desk = Desk::new();
    desk.ok(&format!(
        "mkdir experiments && cp -r '{}' experiments/",
        project("experiments/examples").display()
    ));
    let text = std::fs::read_to_string(project(page)).unwrap();
    let blocks: Vec<_> = text
        .split("```console\n")
        .skip(1)
        .map(|block| format!("\n{}", block.split("```").next().unwrap()))
        .collect();
    assert!(!blocks.is_empty());
    for step in blocks.iter().flat_map(|block| block.split("\n$ ").skip(1)) {
        let (command, shown) = step.split_once('\n').unwrap_or((step, ""));
        let printed = desk.ok(&format!("{command} 2>&1"));
        for line in shown.lines().filter(|&line| line != "...") {
            assert!(
                printed.lines().any(|it| it == line),
                "{page}: {command}\nshows {line}\nprints {printed}"
            );
        }
    }
    desk
}

#[test]
fn the_readme() {
    assert!(follow("README.md").read("plan.html").contains("Replanned at"));
}

#[test]
fn the_papers_example() {
    let desk = follow("docs/paper.md");
    assert_eq!(
        desk.read("figure1.svg"),
        std::fs::read_to_string(project("docs/figure1.svg")).unwrap()
    );
}

#[test]
fn the_tour() {
    let desk = follow("docs/tour.md");
    assert_eq!(desk.read("plan.svg"), std::fs::read_to_string(project("docs/plan.svg")).unwrap());
}

#[test]
fn the_real_shop() {
    let drawn = follow("docs/shop.md").read("real-shop.svg");
    assert_eq!(drawn, std::fs::read_to_string(project("docs/real-shop.svg")).unwrap());
}

#[test]
fn the_plant() {
    let drawn = follow("docs/plant.md").read("plant.svg");
    assert_eq!(drawn, std::fs::read_to_string(project("docs/plant.svg")).unwrap());
}

#[test]
fn the_page_on_input() {
    assert!(follow("docs/input.md").path("jobs.csv").exists());
}

#[test]
fn the_pages_on_chance_and_on_fronts() {
    assert!(follow("docs/chance.md").read("risk.html").contains("Chance of being late"));
    let drawn = follow("docs/front.md").read("front.svg");
    assert_eq!(drawn, std::fs::read_to_string(project("docs/front.svg")).unwrap());
}
