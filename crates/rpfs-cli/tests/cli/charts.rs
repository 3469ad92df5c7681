//! The pages and pictures, in a real browser.

use serde_json::Value;

use crate::Desk;
use crate::browser::{Browser, PICTURE};
use crate::outputs::{HOSTILE, write_hostile};
use crate::shops::real_shop;

#[test]
fn hover_zoom_and_click_with_hostile_names() {
    let desk = Desk::new();
    write_hostile(&desk);
    desk.ok("rpfs solve hostile.json --method edd -o plan.html");
    let mut page = Browser::open(&desk.path("plan.html"));
    assert_eq!(page.text("h1"), HOSTILE[0]);
    let whole = page.eval(PICTURE);

    // Along the first machine's row, the first bar is the first job's.
    let points: Vec<_> =
        (0..40).map(|step| page.point("#chart", f64::from(step) / 40.0, 0.45)).collect();
    let bar = points.into_iter().find(|&point| {
        page.mouse("Moved", point);
        !page.text("#tip").is_empty()
    });
    let (bar, tip) = (bar.unwrap(), page.text("#tip"));
    assert!(
        tip.starts_with(&format!("{}\nLevel 1 on {}\n0 to 5 (5)", HOSTILE[0], HOSTILE[1])),
        "{tip}"
    );

    page.click(bar);
    assert_eq!(page.text("#status"), format!("Following {}", HOSTILE[0]));
    assert_eq!(page.text("tr.followed .name"), HOSTILE[0]);
    page.mouse("Wheel", bar);
    assert!(page.text("#status").contains("Showing"));
    let mut pictures = vec![whole.clone(), page.eval(PICTURE)];
    for control in ["#reset", "#chain", "#jobs tbody tr:last-child", "#zoom-in"] {
        page.eval(&format!("document.querySelector('{control}').scrollIntoView(false)"));
        let point = page.point(control, 0.5, 0.5);
        page.click(point);
        let picture = page.eval(PICTURE);
        assert!(!pictures.contains(&picture), "{control} changed nothing");
        pictures.push(picture);
    }
    assert!(
        page.text("#status").contains(&format!("operations lead to the end of {}", HOSTILE[0]))
    );
    assert_eq!(page.eval("document.querySelectorAll('img, b').length"), 0);
    assert_eq!(page.complaints(), Vec::<Value>::new());

    // The watch itself must be able to fail.
    page.eval("console.error('on purpose')");
    assert_eq!(page.complaints().len(), 1);
}

#[test]
fn the_largest_size_works_too() {
    let desk = Desk::new();
    desk.ok("rpfs generate 60x60x3 --with setups | rpfs solve - --method neh --start 2027-01-04 --unit minutes -o plan.html");
    let mut page = Browser::open(&desk.path("plan.html"));
    let points: Vec<_> =
        (0..30).map(|step| page.point("#chart", 0.4 + f64::from(step) / 300.0, 0.5)).collect();
    assert!(points.into_iter().any(|point| {
        page.mouse("Moved", point);
        page.text("#tip").contains("2027-01")
    }));
    assert_eq!(page.complaints(), Vec::<Value>::new());
}

#[test]
fn a_real_shop_shows_copies_closed_hours_breakdowns_and_pauses() {
    let desk = real_shop();
    desk.ok(
        "rpfs evaluate shop.json --order A,B,C,C,A --objective makespan -o plan.html -o plan.svg",
    );
    let mut page = Browser::open(&desk.path("plan.html"));
    // By lane: the first two lines of each tip from left to right.
    let tips = [0.35, 0.6, 0.85].map(|down| {
        let points = (2..30).map(|step| {
            let point = page.point("#chart", f64::from(step) / 30.0, down);
            page.mouse("Moved", point);
            page.text("#tip").lines().take(2).collect::<Vec<_>>().join(": ")
        });
        let mut tips: Vec<_> = points.filter(|tip| !tip.is_empty()).collect();
        tips.dedup();
        tips.join("; ")
    });
    assert_eq!(
        tips,
        [
            "A: Level 1 on Wash; C: Level 1 on Wash; C: Level 2 on Wash; A: Level 2 on Wash; Wash is closed",
            "B: Level 1 on Print #1; C: Level 2 on Print #1; A: Level 2 on Print #1",
            "A: Level 1 on Print #2; Print #2 is closed",
        ]
    );
    let point = page.point("#chart", 0.7, 0.6);
    page.click(point);
    assert!(page.text("#tip").contains("14 to 30 (16)\nPaused for 8 of that"));
    let grey = "[...document.querySelector('#chart').getContext('2d')
        .getImageData(document.querySelector('#chart').width * 0.7, 60, 1, 1).data].join()";
    assert_eq!(page.eval(grey), "228,231,235,255");
    let point = page.point("#chain", 0.5, 0.5);
    page.click(point);
    assert_eq!(page.text("#status"), "Following A · 5 operations lead to the end of A");
    assert_eq!(page.complaints(), Vec::<Value>::new());

    let mut page = Browser::open(&desk.path("plan.svg"));
    // In the times of the last paused bar, which runs from 14 to 30.
    let spans = "(selector => [...document.querySelectorAll(selector)].map(it => {
        const [box, last] = [it, document.querySelectorAll('.paused')[1]].map(it => it.getBBox());
        return [box.x, box.x + box.width].map(x => Math.round(14 + (x - last.x) / last.width * 16));
    }).join(' '))";
    let shown = ["closed", "down", "paused"].map(|it| page.eval(&format!("{spans}('.{it}')")));
    assert_eq!(shown, ["16,24", "4,9", "0,10 14,30"]);
    assert_eq!(page.eval("document.querySelectorAll('g > rect[stroke]').length"), 8);
}

#[test]
fn a_short_period_under_long_times_gives_a_small_chart() {
    let desk = Desk::new();
    let shifts = r#"[{"period": 1, "open": [[0, 0.5]]}]"#;
    let jobs = r#"[{"times": [[1e9, 1e9]]}, {"times": [[1e9, null]]}]"#;
    desk.write("shop.json", format!(r#"{{"shifts": {shifts}, "jobs": {jobs}}}"#));
    desk.ok("rpfs solve shop.json -o plan.svg -o plan.html");
    assert!(desk.read("plan.svg").len() < 10_000 && desk.read("plan.html").len() < 100_000);
    let mut page = Browser::open(&desk.path("plan.html"));
    page.eval("for (let it = 0; it < 30; it++) document.querySelector('#zoom-in').click()");
    assert!(page.text("#status").contains("Showing"));
    assert_eq!(page.complaints(), Vec::<Value>::new());
}

#[test]
fn the_svg_is_well_formed_and_marks_the_late_jobs() {
    let desk = Desk::new();
    write_hostile(&desk);
    desk.ok("rpfs solve hostile.json -o hostile.svg && rpfs evaluate example.json --order J2,J4,J3,J1 -o figure.svg");
    let mut page = Browser::open(&desk.path("hostile.svg"));
    assert_eq!(page.eval("document.documentElement.tagName + document.querySelectorAll('parsererror, img, b').length"), "svg0");
    let figure = desk.read("figure.svg");
    assert!(
        figure.contains(">12 late<")
            && figure.contains(">9 late<")
            && figure.matches("on time").count() == 2
    );
}

#[test]
fn a_report_needs_nothing_outside_itself() {
    let desk = Desk::new();
    desk.ok("rpfs experiment run quick --out out");
    let mut page = Browser::open(&desk.path("out/report.html"));
    assert_eq!(page.eval("document.querySelectorAll('figure svg').length"), 7);
    assert!(page.text("main").contains("Friedman"));
    assert_eq!(page.complaints(), Vec::<Value>::new());
}
