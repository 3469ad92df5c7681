//! Benchmark files in which jobs overtake.

use rpfs_io::{Problem, ReadOptions, read_all_bytes};

/// A plant as `M1:4 M2:5|M3:6 / M3:9`, and a shop as `brief` has it, with its copies.
fn found(text: &str, instance: Option<&str>) -> String {
    let options = ReadOptions { instance: instance.map(String::from), ..ReadOptions::default() };
    match read_all_bytes(vec![("file".into(), text.into())], &options) {
        Err(error) => format!("error: {error}"),
        Ok(Problem::Shop(it)) => {
            let copies: Vec<_> =
                (0..it.instance.machines()).map(|at| it.instance.copies(at)).collect();
            format!("{} {copies:?} {}", crate::brief(&it.instance), it.overtakes)
        }
        Ok(Problem::Plant(it)) => {
            let step = |step: rpfs_plant::statement::Step| {
                let on = step
                    .on
                    .unwrap()
                    .0
                    .into_iter()
                    .map(|(name, time)| format!("{}:{}", &*name, time.0 / 1000));
                on.collect::<Vec<_>>().join("|")
            };
            let jobs = it
                .plant
                .stated_jobs()
                .map(|job| job.route.into_iter().map(step).collect::<Vec<_>>().join(" "));
            jobs.collect::<Vec<_>>().join(" / ")
        }
    }
}

const JOB_SHOP: &str = "M1:4 M2:5 M3:7 / M3:9 M1:3 M2:6";

#[test]
fn each_layout_is_read() {
    let caption = "Nb of jobs, Nb of Machines, Time seed, Machine seed, Upper bound, Lower bound";
    for (text, expected) in [
        ("2 3\n0 4 1 5 2 7\n2 9 0 3 1 6".into(), JOB_SHOP),
        (
            "#++++\n# instance ft2\n#++++\n2\t3\r\n1 4 2 5 3 7 \r\n3 9 1 3 2 6\r\n\r\n".into(),
            JOB_SHOP,
        ),
        ("2 3\n4 5 7\n9 3 6\n1 2 3\n3 1 2".into(), JOB_SHOP),
        (
            format!(
                "{caption}\n 2 3 840612802 398197754 20 18\nTimes\n4 5 7\n9 3 6\nMachines\n1 2 3\n3 1 2"
            ),
            JOB_SHOP,
        ),
        ("2 3\n0 4 1 5 0 7 2 1 -1 -1\n2 9 -1 -1".into(), "M1:4 M2:5 M1:7 M3:1 / M3:9"),
        (
            "2 3 1.5\n2 2 1 4 2 5 1 3 7\n3 1 1 2 1 2 9 2 1 3 3 6".into(),
            "M1:4|M2:5 M3:7 / M1:2 M2:9 M1:3|M3:6",
        ),
        ("2 3\n2 1 1 4 1 3 7\n2 1 2 9 1 3 6".into(), "M1:4 M3:7 / M2:9 M3:6"),
        (
            "3\n2\n2\t1\n41 17\n28 23\n55 12".into(),
            "M1 M2 | J1: 41 17 | J2: 28 23 | J3: 55 12 [2, 1] true",
        ),
        (
            "2 3\n0 4 1 5 2 7\n0 9 1 3 2 6".into(),
            "M1 M2 M3 | J1: 4 5 7 | J2: 9 3 6 [1, 1, 1] false",
        ),
    ] {
        let text: String = text;
        assert_eq!(found(&text, None), expected, "{text}");
    }
}

#[test]
fn one_of_several_is_picked_by_its_name_or_its_number() {
    let entry = |name, rows| {
        format!(
            " +++++++++\n\n instance {name}\n\n +++++++++\n A 2x3 instance (Table 1)\n 2 3\n{rows}\n"
        )
    };
    let text =
        [entry("abz1", " 2 1 1 1 0 1\n 1 2 0 2 2 2"), entry("abz2", " 0 4 1 5 2 7\n 2 9 0 3 1 6")]
            .concat();
    assert_eq!(found(&text, None), "M3:1 M2:1 M1:1 / M2:2 M1:2 M3:2");
    assert_eq!([found(&text, Some("abz2")), found(&text, Some("2"))], [JOB_SHOP; 2]);
    assert!(found(&text, Some("3")).contains("not among the file's 2: abz1, abz2"));
}

#[test]
fn a_flaw_is_refused_with_its_place() {
    for (text, words) in [
        ("3 3\n1 4 0 5 2 7\n2 9 0 3 1 6\n2 9 0 3 1", "line 4, number 6: the line ends too soon"),
        ("3 3\n1 4 0 5 2 7\n2 9 0 3 1 6\n2 9 7 3 1 6", "line 4, number 3: there is no machine 7"),
        ("3 3\n1 4 0 5 2 7\n2 9 0 3 1 6\n2 9 3 3 1 6", "line 4: there is no machine 3 among 3"),
        (
            "3 3\n1 4 0 5 2 7\n2 9 0 3 1 6\n2 9 0 -3 1 6",
            "line 4, number 4: the time -3 is negative",
        ),
        ("3 3\n1 4 0 5 2 7\n2 9 0 3 1 6", "there are to be 3 jobs, but 2 rows follow"),
        (
            "3 3\n2 1 1 4 1 3 7\n2 1 2 9 1 3 6\n2 1 2 9 1 3 6 8",
            "line 4, number 8: the job's last step is over",
        ),
        ("3 3\n0 4 1 5 2 7\n0 9 1 3 2 6\n0 9 0 3 2 6", "pair 2 is not for machine 1"),
        ("3 2\n41 17\n28 23\n55 12\n37 19", "--rows"),
        (
            "3 3\n1 4 0 5 2 7\n2 9 0 3 1 6\n2 9 0 3 1 6\nDue dates\n20 30 40",
            "line 6: these numbers belong to no",
        ),
        ("3 23\n11 12 13 14\n15 16 17 18\n21 22 23 24", "23"),
        ("3 5\n0 11 1 12\n0 15 1 16\n0 13 1 19", "line 2"),
    ] {
        assert!(found(text, None).contains(words), "{text}\n{}", found(text, None));
    }
}
