//! Flags, JSON keys and exit codes.

use serde_json::json;

use crate::Desk;

#[test]
fn solve_prints_the_result_and_nothing_else() {
    let desk = Desk::new();
    for method in
        rpfs::Method::ALL.iter().filter(|it| cfg!(feature = "highs") || it.name() != "mip")
    {
        let result = desk.json(&format!(
            "rpfs solve example.json --method {method} --evaluations 2000 --seed 3 --json"
        ));
        for (key, value) in [
            ("instance", json!("example")),
            ("method", json!(method.name())),
            ("objective", json!("tmax")),
            ("seed", json!(3)),
        ] {
            assert_eq!(result[key], value);
        }
        assert_eq!(
            (&result["value"], &result["order"]),
            (&json!(6), &json!(["J4", "J1", "J3", "J2"])),
            "{method}"
        );
        assert_eq!(result["status"] == "optimal", result["bound"] == 6);
        assert!(
            result["evaluations"].is_u64()
                && result["seconds"].is_f64()
                && result["stop"].is_string()
                && result["simd"].is_string()
        );
    }
    let result = desk.json("rpfs solve - --objective makespan --json < example.json");
    assert_eq!(
        (&result["method"], &result["bound"], &result["stop"]),
        (&json!("auto"), &json!(72), &json!("proved"))
    );
}

#[test]
fn evaluate_gives_figure_1() {
    let desk = Desk::new();
    for order in ["J2,J4,J3,J1", "'J2, J4, J3, J1'", "'J2 J4 J3 J1'"] {
        let result = desk.json(&format!("rpfs evaluate example.json --order {order} --json"));
        assert_eq!(
            result,
            json!({"instance": "example", "objective": "tmax", "value": 12, "order": ["J2", "J4", "J3", "J1"]})
        );
    }
}

#[test]
fn rpfs_simd_changes_no_value() {
    let desk = Desk::new();
    desk.ok("rpfs generate 20x6x3 --scenario 3 --seed 7 -o shop.json");
    let run = |simd: &str| {
        desk.json(&format!(
            "RPFS_SIMD={simd} rpfs solve shop.json --method sa --evaluations 5000 --json"
        ))
    };
    let scalar = run("scalar");
    assert_eq!(scalar["simd"], "scalar");
    assert_ne!(run("avx2")["simd"], "avx512");
    assert_eq!(
        (&run("avx2")["order"], &run("avx512")["order"]),
        (&scalar["order"], &scalar["order"])
    );
}

/// Users name instances by size and seed, so these numbers must never change.
#[test]
fn generate_repeats_across_versions() {
    let desk = Desk::new();
    let instance = desk.json("rpfs generate 2x2x1 --scenario 2 --seed 7");
    assert_eq!(
        instance["jobs"],
        json!([{"name": "J1", "due": 161, "times": [[59, 86]]}, {"name": "J2", "due": 207, "times": [[73, 62]]}])
    );
    assert_ne!(instance, desk.json("rpfs generate 2x2x1 --scenario 2 --seed 8"));
}

#[test]
fn export_picks_the_format_by_extension() {
    let desk = Desk::new();
    desk.ok("rpfs export example.json -o m.lp && rpfs export example.json -o m.MPS --objective makespan");
    assert!(desk.read("m.lp").contains("c08_l1_j2:") && desk.read("m.lp").contains("h_2_1_4"));
    assert!(desk.read("m.MPS").ends_with("ENDATA\n"));
}

#[test]
fn bad_usage_exits_2_with_its_cause() {
    let desk = Desk::new();
    desk.write("broken.json", "{\"jobs\": [\n{\"times\": [[1,]]}]}");
    for (line, parts) in [
        ("rpfs solve broken.json", &["broken.json", "line 2"][..]),
        ("rpfs solve missing.json", &["missing.json"]),
        ("rpfs solve .", &["cannot read"]),
        ("rpfs solve example.json --method simplex", &["auto", "edd"]),
        (
            "rpfs solve example.json --method ga --set populaton=5",
            &["populaton", "population, crossover"],
        ),
        ("rpfs solve example.json --method ga --set population=1", &["population", "from 2"]),
        ("rpfs solve example.json --set population", &["NAME=VALUE"]),
        ("rpfs solve example.json --time-limit soon", &["500ms"]),
        ("rpfs solve example.json --evaluations 0", &["at least 1"]),
        ("rpfs solve example.json --threads 0", &["threads"]),
        ("RPFS_SIMD=mmx rpfs solve example.json", &["RPFS_SIMD", "avx2"]),
        ("rpfs evaluate example.json --order J1,J2,J3", &["\"J4\" is missing"]),
        ("rpfs evaluate example.json --order J1,J2,J2,J4", &["position 3", "twice"]),
        ("rpfs evaluate example.json --order J1,J2,J3,J5", &["position 4", "J5"]),
        ("rpfs generate 8x8", &["8x8x4"]),
        ("rpfs generate 0x8x4", &["at least one job"]),
        ("rpfs generate 10001x1x1", &["10000 jobs"]),
        ("rpfs generate 10000x1000x2", &["10000000 operations"]),
        ("rpfs generate 8x8x4 --scenario 5", &["1, 2, 3, 4"]),
        ("rpfs export example.json -o model.txt", &[".lp, .mps"]),
        ("rpfs generate 1000x10x3 | rpfs export - -o big.lp", &["50 million"]),
    ] {
        desk.refused(line, parts);
    }
    assert!(!desk.path("big.lp").exists());
}

#[test]
fn every_help_shows_an_example() {
    let desk = Desk::new();
    let commands = "solve,evaluate,generate,export,convert,methods,completions,experiment,experiment run,experiment status,experiment report,experiment slurm,";
    for command in commands.split(',') {
        let help = desk.ok(&format!("rpfs {command} --help"));
        assert!(
            help.split_once("Example")
                .is_some_and(|(_, example)| example.contains(&format!("rpfs {command}"))),
            "{command}"
        );
    }
    assert!(desk.ok("rpfs completions bash").contains("--time-limit"));
    assert!(desk.ok("rpfs methods ts").contains("tenure=7"));
}
