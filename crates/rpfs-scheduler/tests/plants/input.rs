use rpfs_core::{Objective, RunSettings};
use rpfs_scheduler::{Method, solve};
use serde_json::json;

use crate::{build, example, searched};

#[test]
fn a_plant_that_cannot_be_is_refused_with_its_place_and_cause() {
    for (object, key, value, words) in [
        (
            "/jobs/1/route/0",
            "on",
            json!({"Both 1": 3}),
            "job \"B\", step 1: there is no machine \"Both 1\"; the nearest name is \"Booth 1\"",
        ),
        ("/jobs/1/route/0", "on", json!({"Booth": 3}), "\"Booth\" is a station, and no machine"),
        ("/setups/0", "station", json!("Booth 1"), "\"Booth 1\" is a machine, and no station"),
        ("/shifts/Day", "open", json!([[22, 6]]), "as two intervals"),
        ("/jobs/1/route/0", "on", json!({}), "job \"B\", step 1: no machine can do it"),
        ("/jobs/1/route/0", "skill", json!("Weld"), "job \"B\", step 1: no operator can do it"),
        ("/jobs/1", "size", json!(4), "job \"B\", step 2: its size of 4 is over the capacity"),
        ("/machines/2", "shift", json!("Night"), "machine \"Oven\": there is no shift \"Night\""),
        (
            "/jobs/1",
            "route",
            json!([{"on": {"Booth 2": 17}, "pause": false}]),
            "step 1: it may not pause",
        ),
        (
            "/jobs/1",
            "route",
            json!([{"on": {"Booth 2": 1e9}}]),
            "step 1: it is spread over more than the limit",
        ),
        ("/jobs/1", "after", json!(["B"]), "job \"B\": \"after\" leads in a circle, through \"B\""),
        ("/jobs/1", "name", json!("A"), "job \"A\": another job has that name"),
        ("/jobs/1", "release", json!(-1), "job \"B\": release is -1"),
        ("/jobs/1", "due", json!(1.0001), "past the limit of 3 decimals"),
        ("/jobs/1", "dew", json!(1), "unknown field `dew`"),
        (
            "/jobs/0/route/0",
            "actual",
            json!({"end": 3}),
            "step 1: actual: 3 is after now, which is 2",
        ),
        (
            "/jobs/0/route/0",
            "actual",
            json!({"start": 1, "end": 0}),
            "actual: it ends before it starts",
        ),
        (
            "/shifts/Day",
            "open",
            json!([[22, 30]]),
            "shift \"Day\": an interval lies outside the period",
        ),
    ] {
        let mut stated = example();
        stated.pointer_mut(object).unwrap()[key] = value;
        let message = build(&stated).unwrap_err();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn shifts_that_never_meet_are_refused_but_overtime_is_used() {
    let plant = |operators| {
        json!({"version": 3, "machines": [{"name": "M", "shift": "Early"}], "operators": operators,
            "shifts": {"Early": {"period": 24, "open": [[6, 14]]}, "Late": {"period": 24, "open": [[14, 22]]},
                       "Weekly": {"period": 168, "open": [[30, 38]]}},
            "jobs": [{"route": [{"on": {"M": 2}, "skill": "x"}, {"on": {"M": 2}, "skill": "x"}]}]})
    };
    let late = json!({"name": "L", "skills": ["x"], "shift": "Late", "overtime": [[12, 14]]});
    let never = json!({"name": "L", "skills": ["x"], "shift": "Late"});
    assert!(build(&plant(json!([never]))).unwrap_err().contains("has a shift that meets"));
    let too_little = build(&plant(json!([late]))).unwrap();
    let mut settings = RunSettings::new(Objective::Makespan);
    settings.budget.evaluations = Some(100);
    assert!(
        solve(&too_little, Method::Search(None), &settings)
            .unwrap_err()
            .to_string()
            .contains("add overtime")
    );
    let enough = build(&plant(
        json!([{"name": "L", "skills": ["x"], "shift": "Late", "overtime": [[34, 38]]}]),
    ))
    .unwrap();
    assert_eq!(searched(&enough, Objective::Makespan, 100).value, 38.into());
    let both =
        build(&plant(json!([late, {"name": "W", "skills": ["x"], "shift": "Weekly"}]))).unwrap();
    assert_eq!(searched(&both, Objective::Makespan, 100).value, 32.into());
}

#[test]
fn a_family_that_setups_spell_otherwise_gives_a_warning_but_an_absent_one_does_not() {
    for (family, warnings) in [("white ", 1), ("White", 0), ("Green", 0)] {
        let mut stated = example();
        stated["setups"][0]["to"] = json!(family);
        let plant = build(&stated).unwrap();
        assert_eq!(plant.warnings.iter().filter(|it| it.contains("\"White\"")).count(), warnings);
    }
}
