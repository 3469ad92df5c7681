//! The job scripts. `.ci/slurm` submits them to a real Slurm.

use crate::Desk;

fn option(desk: &Desk, job: &str, name: &str) -> Vec<String> {
    let script = desk.read(&format!("out/slurm/{job}.sh"));
    let start = format!("#SBATCH --{name}=");
    script.lines().filter_map(|line| line.strip_prefix(&start)).map(String::from).collect()
}

#[test]
fn options_are_quoted_and_only_the_array_is_an_array() {
    let desk = Desk::new();
    for (flags, array) in [
        ("", "1-8"),
        ("--max-running 2", "1-8%2"),
        ("--sbatch=--array=1-4%3", "1-4%3"),
        ("--sbatch='-a 5-8' --max-running 2", "5-8%2"),
    ] {
        let comment = "--sbatch='--comment=my study'";
        desk.ok(&format!("rpfs experiment slurm quick --out out --shards 8 {comment} {flags}"));
        assert_eq!(option(&desk, "array", "array"), [array]);
        assert!(option(&desk, "report", "array").is_empty());
        assert!(!desk.read("out/slurm/report.sh").contains("#SBATCH -a"));
        for job in ["array", "report"] {
            assert_eq!(option(&desk, job, "comment"), ["\"my study\""]);
        }
    }
}

#[test]
fn an_array_past_slurms_default_size_gets_a_warning() {
    let desk = Desk::new();
    for (shards, is_past) in [(1000, false), (1001, true)] {
        let ended = desk.run(&format!("rpfs experiment slurm figure4 --out out --shards {shards}"));
        let warns = |line: &str| line.starts_with("warning:") && line.contains("MaxArraySize");
        assert_eq!((ended.status, ended.err.lines().any(warns)), (0, is_past));
    }
}

#[test]
#[cfg(feature = "highs")]
fn nodes_of_mip_give_no_time_limit_but_seconds_do() {
    for (budget, minutes) in [("", &[][..]), (", seconds = 4800", &["110"])] {
        let desk = Desk::new();
        let study = "sizes = [\"20x15x8\"]\nscenarios = [1]\nmethods = [\"mip\"]";
        desk.write("s.toml", format!("{study}\nbudget = {{ evaluations = 100{budget} }}"));
        desk.ok("rpfs experiment slurm s.toml --out out");
        assert_eq!(option(&desk, "array", "time"), minutes);
    }
}
