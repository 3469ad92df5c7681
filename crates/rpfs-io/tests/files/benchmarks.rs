//! The layouts of benchmark files, in small made-up examples.

use rpfs_io::{ReadOptions, Rows};

use crate::{brief, expect_all, read};

const THREE_BY_TWO: &str = "M1 M2 | J1: 1 2 | J2: 5 6 | J3: 3 9";
const CAPTION: &str =
    "number of jobs, number of machines, initial seed, upper bound and lower bound :";

#[test]
fn a_size_and_a_matrix_either_way_round() {
    expect_all(
        &ReadOptions::default(),
        &[
            ("3 2\n1 5 3\n2 6 9", THREE_BY_TWO),
            ("3 2\n1 2\n5 6\n3 9", THREE_BY_TWO),
            ("3,2\n1,5,3\n2,6,9", THREE_BY_TWO),
            ("3\n2\n1\t2\t\n5\t6\t\n3\t9\t", THREE_BY_TWO),
            ("3 2 873654221 20 18\n1 5 3\n2 6 9", THREE_BY_TWO),
            ("3  2\r\n 0 1 1 2\r\n 0 5 1 6\r\n 0 3 1 9\r\n", THREE_BY_TWO),
            ("3\n2\n7 8 9\n1 2\n5 6\n3 9", "M1 M2 | J1 due 7: 1 2 | J2 due 8: 5 6 | J3 due 9: 3 9"),
            (
                "3 2 2\n1 2 3 4\n5 6 7 8\n1 1 1 1",
                "M1 M2 | J1: 1 2 / 3 4 | J2: 5 6 / 7 8 | J3: 1 1 / 1 1",
            ),
            ("2 2\n1 2\n3 4", "error: --rows"),
            ("3 2\n1 5 3\n2 6", "error: line 3 ... expected 3"),
            ("4 3\n1 5 3\n2 6 1", "error: needs 4 rows"),
            ("2 2\n0 1 1 2\n1 5 0 6", "error: this is a plant"),
            ("20000 2\n1 5 3", "error: limit of 10000 jobs"),
        ],
    );
    let rows = |rows| ReadOptions { rows: Some(rows), ..ReadOptions::default() };
    expect_all(&rows(Rows::Machines), &[("2 2\n1 2\n3 4", "M1 M2 | J1: 1 3 | J2: 2 4")]);
}

#[test]
fn due_dates_and_weights_after_reldue() {
    let instance =
        read("2 2\n0 1 1 2\n0 5 1 6\nReldue\n-1\t7\t-1\t3\n-1\t8\t-1\t1").unwrap().instance;
    assert_eq!(
        (instance.due(1), instance.weight(0), instance.has_releases()),
        (Some(8), 3.into(), false)
    );
}

#[test]
fn files_of_several_instances() {
    let taillard = format!(
        "{CAPTION}\n 2 2 1234 9 9\nprocessing times :\n 1 2\n 3 4\n{CAPTION}\n 3 2 99 9 9\nprocessing times :\n 1 5 3\n 2 6 9\n"
    );
    let library = "Some 2 instances.\n+++++\n instance a1\n+++++\n A 1x1 case\n 1 1\n 0 4\n+++++\n instance b2\n+++++\n Case 2\n 3 2\n 0 1 1 2\n 0 5 1 6\n 0 3 1 9\n+++++ END OF DATA +++++";
    let pick = |which: &str| ReadOptions { instance: Some(which.into()), ..ReadOptions::default() };
    expect_all(
        &ReadOptions::default(),
        &[(&taillard, "M1 M2 | J1: 1 3 | J2: 2 4"), (library, "M1 | J1: 4")],
    );
    assert!(
        read(library).unwrap().account.contains("instance 1 of 2 (a1; --instance picks another)")
    );
    expect_all(
        &pick("2"),
        &[
            (&taillard, THREE_BY_TWO),
            (library, THREE_BY_TWO),
            ("job,Saw\nA,1", "error: --instance 2"),
            ("3 2\n1 5 3\n2 6 9", "error: --instance 2"),
        ],
    );
    expect_all(&pick("B2"), &[(library, THREE_BY_TWO), (&taillard, "error: not among")]);
}

#[test]
fn titles_before_and_notes_after() {
    for text in [
        "case 1\n3 2\n0 1 1 2\n0 5 1 6\n0 3 1 9",
        "A small shop, made in 2027\n\n3 2\n1 2\n5 6\n3 9\n\nbest found 18 after 12 runs",
        "data.000:\n3 2\n1 2\n5 6\n3 9\n\nneh:\n18\n1 3 2\n\ndata.001:\n1 1\n7",
        "3 2\n1 5 3\n2 6 9\nBest sequence: 1 3 2",
        "3 2 1539989115\n1 5 3\n2 6 9",
        "numberOfJobs=3\nnumberOfMachines=2\nseed=77\nline1=1,5,3\nline2=2,6,9",
        "machines: 2\njobs: 3\nprocessing times:\n1 2\n5 6\n3 9",
        "3 2\nTimes\n1 2\n5 6\n3 9\nMachines\n1 2\n1 2\n1 2",
        "2 3\n0 1 1 2\n0 5 1 6\n0 3 1 9",
    ] {
        let read = read(text).unwrap_or_else(|error| panic!("{text}\n{error}"));
        assert_eq!((&*brief(&read.instance), read.warnings), (THREE_BY_TWO, vec![]), "{text}");
    }
}

#[test]
fn dates_and_weights_in_lines_of_their_own() {
    let dated = "M1 M2 | J1 due 7: 1 2 | J2 due 8: 5 6 | J3 due 9: 3 9";
    expect_all(
        &ReadOptions::default(),
        &[
            ("3\n2\n587595453\n0\n7\n1 2\n1\n8\n5 6\n2\n9\n3 9", dated),
            ("3\n2\n0\n7\n1 2\n5\n8\n5 6\n2\n9\n3 9", "error: line 6 ... number, 1"),
            ("3 2\n1 2\n5 6\n3 9\nDue dates:\n7 8 9\nWeights: 1 2 1", dated),
        ],
    );
}

#[test]
fn the_flag_may_put_the_machines_first_in_the_size() {
    let rows = |rows| ReadOptions { rows: Some(rows), ..ReadOptions::default() };
    expect_all(&rows(Rows::Machines), &[("2 3\n1 5 3\n2 6 9", THREE_BY_TWO)]);
    expect_all(&rows(Rows::Jobs), &[("2 3\n1 2\n5 6\n3 9", THREE_BY_TWO)]);
}

#[test]
fn setups_after_the_times() {
    let matrices = ["0 1 2\n3 0 4\n5 6 0", "0 7 8\n9 0 1\n2 3 0"];
    for (start, first, second) in [
        ("3 2\n0 1 1 2\n0 5 1 6\n0 3 1 9", "SSD\nM0\n", "M1\n"),
        ("3\n2\n1 2\n5 6\n3 9", "", ""),
        ("jobs = 3\nmachines = 2\ntimes =\n1 2\n5 6\n3 9", "\nsetup_time =\n# 1\n", "\n# 2\n"),
    ] {
        let text = format!("{start}\n{first}{}\n{second}{}", matrices[0], matrices[1]);
        let read = read(&*text).unwrap_or_else(|error| panic!("{text}\n{error}"));
        let setups =
            [(0, 0, 1), (0, 1, 0), (1, 2, 1)].map(|(k, from, to)| read.instance.setup(k, from, to));
        assert_eq!(
            (&*brief(&read.instance), setups, read.warnings),
            (THREE_BY_TWO, [1, 3, 3], vec![]),
            "{text}"
        );
    }
    let cut_short = "2 2\n0 1 1 2\n0 5 1 6\nSSD\nM0\n0 1\n2 0\nM1\n0 3";
    expect_all(&ReadOptions::default(), &[(cut_short, "error: the setups of machine 2")]);
}

#[test]
fn a_seed_past_the_limit_on_times_hides_no_instance() {
    let text =
        format!("{CAPTION}\n 3 2 1866992158 9 9\nprocessing times :\n 1 5 3\n 2 6 9\n").repeat(3);
    assert!(read(text).unwrap().account.contains("instance 1 of 3"));
}
