//! The exported program, read and solved by the real `glpsol` and `cbc`.

use std::collections::BTreeMap;
use std::path::Path;
use std::process::Command;

use rpfs::{Decimal, Generator, Instance, Job, Objective, Program, Scenario, SolveError};

use crate::case::{Case, ties};
use crate::paper::table1;

fn lp(instance: &Instance, objective: Objective) -> String {
    let mut text = Vec::new();
    Program::new(instance, objective).unwrap().write_lp(&mut text).unwrap();
    String::from_utf8(text).unwrap()
}

/// The number after `before` in the solution file that a solver writes.
fn optimum(program: &str, arguments: &[&str], folder: &Path, [proof, before]: [&str; 2]) -> f64 {
    let run = Command::new(program).args(arguments).current_dir(folder).output();
    let run = run.unwrap_or_else(|error| {
        panic!("cannot run {program}, which scripts/test installs: {error}")
    });
    let solution = std::fs::read_to_string(folder.join("solution")).unwrap_or_default();
    assert!(
        solution.contains(proof),
        "{program} {arguments:?}: {}",
        String::from_utf8_lossy(&run.stdout)
    );
    std::fs::remove_file(folder.join("solution")).unwrap();
    solution.split_once(before).unwrap().1.split_whitespace().next().unwrap().parse().unwrap()
}

fn both_solvers_find(expected: Decimal, instance: &Instance, objective: Objective) {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    std::fs::write(folder.join("m.lp"), lp(instance, objective)).unwrap();
    Program::new(instance, objective)
        .unwrap()
        .write_mps(std::fs::File::create(folder.join("m.mps")).unwrap())
        .unwrap();
    for (format, file) in [("--lp", "m.lp"), ("--freemps", "m.mps")] {
        let glpk = optimum(
            "glpsol",
            &[format, file, "-o", "solution"],
            folder,
            ["INTEGER OPTIMAL", "objective ="],
        );
        let cbc = optimum(
            "cbc",
            &[file, "solve", "solution", "solution"],
            folder,
            ["Optimal", "objective value"],
        );
        assert!(
            [glpk, cbc].iter().all(|it| (it - expected.to_f64()).abs() < 1e-4),
            "{file}: {glpk} and {cbc} against {expected}"
        );
    }
}

#[test]
fn glpsol_and_cbc_reach_the_optimum() {
    both_solvers_find(6.into(), &table1(), Objective::Tmax);
    both_solvers_find(72.into(), &table1(), Objective::Makespan);
    let sizes = [(4, 3, 2), (1, 2, 2), (3, 1, 2), (4, 2, 1), (1, 1, 1)];
    for features in 0..16 {
        let case = Case::new(sizes[usize::from(features) % 5], 9, features, features.into());
        Objective::ALL
            .iter()
            .for_each(|&it| both_solvers_find(case.optimum(it), &case.instance(), it));
    }
}

#[test]
fn far_numbers_leave_the_optimum_as_it_is() {
    both_solvers_find(11.into(), &Case::far_due_date(), Objective::Tmax);
    // No farther, as GLPK resolves an objective only to 7 digits.
    for case in Case::with_far_numbers(200_000) {
        for &objective in Objective::ALL {
            both_solvers_find(case.optimum(objective), &case.instance(), objective);
        }
    }
}

#[test]
fn the_order_that_cbc_finds_breaks_ties_as_brute_force_does() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    // With both far due dates and far setups, the sum of two objectives has too many digits.
    let far = Case::with_far_numbers(200_000).into_iter().enumerate();
    let far: Vec<_> = far.filter(|(index, _)| index % 6 < 4).map(|(_, case)| case).collect();
    for (index, (case, first, then)) in ties(&far).enumerate() {
        let instance = case.instance();
        let program = Program::breaking_ties(&instance, first, then).unwrap();
        let name = ["m.lp", "m.mps"][index / 4 % 2];
        let file = std::fs::File::create(folder.join(name)).unwrap();
        if name == "m.lp" { program.write_lp(file) } else { program.write_mps(file) }.unwrap();
        let mut cbc = Command::new("cbc");
        cbc.args([name, "solve", "solution", "solution"]).current_dir(folder).output().unwrap();
        let solution = std::fs::read_to_string(folder.join("solution")).unwrap();
        std::fs::remove_file(folder.join("solution")).unwrap();
        assert!(solution.starts_with("Optimal"), "{solution}");
        let mut order = vec![usize::MAX; instance.jobs()];
        for words in solution.lines().map(|line| line.split_whitespace().collect::<Vec<_>>()) {
            if let ["x", job, position] = words[1].split('_').collect::<Vec<_>>()[..]
                && words[2].parse::<f64>().unwrap() > 0.5
            {
                order[position.parse::<usize>().unwrap() - 1] = job.parse::<usize>().unwrap() - 1;
            }
        }
        let values = [first, then].map(|it| case.value(&order, it));
        assert_eq!(values, case.optima(first, then), "{first}, {then} {case:?}");
    }
}

#[test]
fn two_objectives_past_floating_point_are_refused() {
    let instance = Case::new((4, 2, 2), 1_000_000_000, 0, 1).instance();
    let program =
        Program::breaking_ties(&instance, Objective::Makespan, Objective::TotalCompletion);
    assert!(matches!(program, Err(SolveError::TooLarge(text)) if text.contains("2^53")));
}

#[test]
fn no_row_has_a_number_far_past_the_schedules_length() {
    for case in Case::with_far_numbers(999_999_000) {
        for &objective in Objective::ALL {
            let text = lp(&case.instance(), objective);
            let rows = text.split("Subject To").nth(1).unwrap().split("Bounds").next().unwrap();
            let numbers = rows.split_whitespace().filter_map(|word| word.parse::<f64>().ok());
            let largest = numbers.map(f64::abs).fold(0.0, f64::max);
            assert!((1.0..10_000.0).contains(&largest), "{largest} {objective} {case:?}");
        }
    }
}

#[test]
fn decimals_and_hostile_names_do_no_harm() {
    let job =
        |time, name: &str| Job::new([[Decimal::new(time, 3)]]).due(Decimal::new(-5, 1)).name(name);
    let builder = Instance::builder("x\nEnd\r\nENDATA")
        .job(job(125, "a\nSubject To"))
        .job(job(2001, &"é".repeat(999)));
    let instance = builder.build().unwrap();
    assert!(lp(&instance, Objective::Tmax).lines().all(|line| line.len() < 255 && line.is_ascii()));
    both_solvers_find(Decimal::new(2626, 3), &instance, Objective::Tmax);
}

#[test]
fn the_plain_model_has_the_papers_rows_and_no_other() {
    let text = lp(&table1(), Objective::Tmax);
    let rows = text
        .split_once("Subject To\n")
        .unwrap()
        .1
        .split_once("Binaries")
        .unwrap()
        .0
        .replace("\n   ", "");
    let mut families = BTreeMap::new();
    for row in rows.lines() {
        let (family, sense) = (&row[1..4], if row.contains(">=") { ">=" } else { "=" });
        *families.entry(format!("{family} {sense}")).or_insert(0) += 1;
    }
    // From the ranges of the indices, with n = 4, m = 3 and L = 3.
    let expected = [
        ("c02 =", 4),
        ("c03 =", 4),
        ("c04 =", 1),
        ("c05 =", 3),
        ("c06 >=", 6),
        ("c07 >=", 2),
        ("c08 >=", 8),
        ("c09 >=", 27),
        ("c10 >=", 4),
        ("c11 =", 2),
        ("c12 >=", 24),
        ("c13 >=", 4),
        ("c14 =", 4),
        ("c15 >=", 4),
        ("c16 >=", 4),
    ];
    assert_eq!(families, expected.map(|(family, count)| (family.to_owned(), count)).into());
    assert!(
        rows.contains(
            " c08_l1_j2: h_1_2_2 - h_3_1_2 - x_1_2 - 8 x_2_2 - 7 x_3_2 - 10 x_4_2 >= 0\n"
        )
    );
    assert!(
        rows.contains(
            " c13_k1_l2: h_2_3_1 - h_1_2_4 - 5 x_1_4 - 8 x_2_4 - 6 x_3_4 - 6 x_4_4 >= 0\n"
        )
    );
    assert!(rows.contains(" c15_j1: T_1 - C_1 + 60 x_1_1 + 75 x_2_1 + 70 x_3_1 + 55 x_4_1 >= 0\n"));
}

#[test]
fn only_releases_relax_an_equality() {
    for features in 0..16 {
        let text = lp(&Case::new((3, 2, 2), 100, features, 1).instance(), Objective::Tmax)
            .replace("\n   ", "");
        let is_equality =
            |name: &str| !text.lines().find(|line| line.starts_with(name)).unwrap().contains(">=");
        assert_eq!(
            [" c04", " c05", " c11"].map(is_equality),
            [features & 1 == 0, features & 1 == 0, true]
        );
    }
}

#[test]
fn a_program_past_the_limit_is_refused() {
    let instance =
        Generator::new("1000x10x3".parse().unwrap(), 1).instance(Scenario::ALL[0]).unwrap();
    assert!(
        matches!(Program::new(&instance, Objective::Tmax), Err(SolveError::TooLarge(text)) if text.contains("50 million"))
    );
}
