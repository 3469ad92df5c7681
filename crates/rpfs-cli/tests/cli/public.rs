//! The public benchmark files, which are not part of this project.

use std::path::PathBuf;

use rpfs_io::ReadOptions;

use crate::Desk;

fn folder() -> PathBuf {
    std::env::var_os("RPFS_PUBLIC_DATA")
        .expect("RPFS_PUBLIC_DATA names the folder of public data")
        .into()
}

fn load(file: &str, instance: Option<String>) -> rpfs::Instance {
    rpfs_io::read(&folder().join(file), &ReadOptions { instance, ..ReadOptions::default() })
        .unwrap()
        .instance
}

/// The file, the instance, the jobs, the machines, the objective and the value.
fn known() -> Vec<Vec<String>> {
    Desk::new().csv(folder().join("known-values.csv").to_str().unwrap())
}

#[test]
#[ignore = "needs RPFS_PUBLIC_DATA"]
fn every_file_loads_with_its_size() {
    let mut sizes: Vec<_> = known()
        .into_iter()
        .map(|row| {
            let instance = (row[0].starts_with("taillard/tai")
                && row[0] != "taillard/tai20_5_0.txt")
                .then(|| row[1].clone());
            (row[0].clone(), instance, format!("{}x{}x1", row[2], row[3]))
        })
        .collect();
    for (file, instance, size) in [
        ("taillard/tai20_5_0.txt", None, "20x5x1"),
        ("taillard/ta001_job_rows.txt", None, "20x5x1"),
        ("orlib/flowshop1.txt", Some("car1"), "11x5x1"),
        ("orlib/flowshop1.txt", Some("hel1"), "100x10x1"),
        ("orlib/flowshop1.txt", Some("31"), "75x20x1"),
        ("tardiness/DD_Ta010.txt", None, "20x5x1"),
        ("tardiness/DD_Ta011.txt", None, "20x10x1"),
        ("tardiness/DD_Ta021.txt", None, "20x20x1"),
        ("tardiness/DD_Ta051.txt", None, "50x20x1"),
    ] {
        sizes.push((file.into(), instance.map(String::from), size.into()));
    }
    for (file, instance, size) in &sizes {
        let loaded = load(file, instance.clone());
        assert_eq!(
            (loaded.size().to_string(), loaded.has_due_dates()),
            (size.clone(), file.starts_with("tardiness")),
            "{file}"
        );
    }
    for kind in ["taillard", "orlib", "vrf", "tardiness"] {
        for entry in std::fs::read_dir(folder().join(kind)).unwrap() {
            let file = format!("{kind}/{}", entry.unwrap().file_name().display());
            assert!(sizes.iter().any(|it| it.0 == file), "{file} is not checked");
        }
    }
    assert!(
        (1..=31).all(|number| load("orlib/flowshop1.txt", Some(number.to_string())).jobs() >= 7)
    );
}

#[test]
#[ignore = "needs RPFS_PUBLIC_DATA"]
fn the_20_job_instances_give_their_published_makespans() {
    let rows: Vec<_> = known()
        .into_iter()
        .filter(|row| ["5", "10", "20"].iter().any(|m| row[0] == format!("taillard/tai20_{m}.txt")))
        .collect();
    assert_eq!(rows.len(), 30);
    for row in rows {
        let published: rpfs::Decimal = row[5].parse().unwrap();
        // A proof for the 20-machine instances, and for ta017, takes too long for a test.
        let options = match row[3] == "20" || row[1] == "ta017" {
            true => rpfs::Options::new().target(published).evaluations(2_000_000_000),
            false => rpfs::Options::new().method("bb".parse().unwrap()),
        };
        assert_eq!(
            rpfs::solve(&load(&row[0], Some(row[1].clone())), &options).unwrap().value,
            published,
            "{}",
            row[1]
        );
    }
    let first = load("taillard/tai20_5.txt", None);
    assert_eq!(load("taillard/tai20_5_0.txt", None).renamed("ta001"), first);
    assert_eq!(load("taillard/ta001_job_rows.txt", None).renamed("ta001"), first);
}

#[test]
#[ignore = "needs RPFS_PUBLIC_DATA"]
fn no_file_gives_a_warning_and_those_with_setups_have_them() {
    for kind in ["taillard", "orlib", "vrf", "tardiness", "contest"] {
        let paths = std::fs::read_dir(folder().join(kind)).unwrap().map(|it| it.unwrap().path());
        for path in paths.filter(|path| path.extension().is_some_and(|it| it == "txt")) {
            let loaded = rpfs_io::read(&path, &ReadOptions::default()).unwrap();
            let has_setups = loaded.instance.name().starts_with("SDST");
            assert_eq!(
                (loaded.instance.has_setups(), loaded.warnings),
                (has_setups, vec![]),
                "{path:?}"
            );
        }
    }
    // The first times of its first job, and the first setups of its first matrix.
    let square = load("contest/SDST50_ta021.txt", None);
    assert_eq!(
        (&square.times(0, 0)[..2], square.setup(0, 0, 1), square.setup(0, 1, 0)),
        (&[50, 78][..], 25, 43)
    );
}

#[test]
#[ignore = "needs RPFS_PUBLIC_DATA"]
fn every_file_with_routes_gets_a_schedule_between_its_bounds() {
    let (desk, folder) = (Desk::new(), folder().join("routes"));
    let rows = desk.csv(folder.join("values.csv").to_str().unwrap());
    assert!(rows.len() > 20);
    for row in rows {
        let [file, _, _, _, steps, least, best, _] = &row[..] else { panic!("{row:?}") };
        let path = folder.join(file);
        let result = desk
            .json(&format!("rpfs solve '{}' --evaluations 300 --json -o p.csv", path.display()));
        let [value, bound] = ["value", "bound"].map(|key| result[key].as_u64().unwrap());
        assert!(bound <= best.parse().unwrap() && value >= least.parse().unwrap_or(0), "{file}");
        assert_eq!(
            (desk.csv("p.csv").len().to_string(), &result["scope"]),
            (steps.clone(), &"schedules".into())
        );
        desk.ok(&format!("rpfs verify '{}' --plan p.csv", path.display()));
    }
}
