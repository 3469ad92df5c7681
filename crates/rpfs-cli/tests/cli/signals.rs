//! Ctrl-C, SIGTERM and SIGHUP.

use std::io::{BufRead, BufReader};
use std::process::Child;
use std::time::Duration;

use crate::{Desk, Ended};

/// Starts a line, waits for its first note and a moment more, and sends it a signal.
pub(crate) fn interrupt(desk: &Desk, line: &str, signal: &str) -> Ended {
    let mut child: Child = desk.shell(&format!("exec {line}")).spawn().unwrap();
    BufReader::new(child.stderr.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
    std::thread::sleep(Duration::from_millis(300));
    desk.ok(&format!("kill -{signal} {}", child.id()));
    child.wait_with_output().unwrap().into()
}

#[test]
fn every_search_ends_with_its_best_result_written() {
    let desk = Desk::new();
    desk.ok("rpfs generate 30x30x5 -o shop.json");
    let methods = ["auto", "bb", "ig", "beam", "ga", "sa", "ts", "mip"]
        .into_iter()
        .filter(|&it| cfg!(feature = "highs") || it != "mip");
    for (method, signal) in methods.zip(["INT", "TERM"].into_iter().cycle()) {
        let ended = interrupt(
            &desk,
            &format!(
                "rpfs solve shop.json --method {method} --time-limit 2h --json -o {method}.csv"
            ),
            signal,
        );
        let result: serde_json::Value = serde_json::from_str(&ended.out).unwrap();
        assert_eq!(
            (ended.status, &result["stop"], &result["status"]),
            (130, &"interrupted".into(), &"feasible".into()),
            "{method}"
        );
        assert_eq!(desk.csv(&format!("{method}.csv")).len(), 30 * 30 * 5);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_hang_up_ends_a_run_unless_it_is_under_nohup() {
    let desk = Desk::new();
    desk.ok("rpfs generate 30x30x5 -o shop.json");
    let solve = "rpfs solve shop.json --method ga --json --time-limit";
    // The tests may run under nohup themselves.
    for (line, status, stop) in [
        (format!("env --default-signal=HUP {solve} 2h"), 130, "interrupted"),
        (format!("nohup {solve} 1s"), 0, "time-limit"),
    ] {
        let ended = interrupt(&desk, &line, "HUP");
        assert!(ended.status == status && ended.out.contains(stop), "{line}\n{}", ended.out);
    }
}
