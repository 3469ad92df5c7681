//! Reading and writing files through the library.

use rpfs::files::{self, Column, Reader, ScheduleWriter};
use rpfs::{Options, Schedule};

#[test]
fn from_a_table_to_a_plan_with_dates() {
    let table = "a,b,c,d,e,f,g,h\nA,1,2,Drill,2,2027-01-05,3,2\nA,1,1,Saw,1,2027-01-05,3,2";
    let roles = [
        Column::Job,
        Column::Level,
        Column::Step,
        Column::Machine,
        Column::Time,
        Column::Due,
        Column::Release,
        Column::Weight,
    ];
    let reader = Reader::new().start("2027-01-04").unit("hours".parse().unwrap());
    let reader =
        roles.into_iter().zip(1..).fold(reader, |it, (role, number)| it.column(role, number));
    let instance = reader.read_bytes("orders.csv", table).unwrap().into_instance();
    assert_eq!(
        (instance.times(0, 0), instance.due(0), instance.release(0)),
        (&[1, 2][..], Some(24), 3)
    );
    assert_eq!(instance.weight(0), 2.into());

    let folder = tempfile::tempdir().unwrap();
    let (shop, plan) = (folder.path().join("shop.json"), folder.path().join("plan.csv"));
    files::write_instance(&instance, &shop).unwrap();
    assert_eq!(files::read(&shop).unwrap().instance(), &instance);

    let solution = rpfs::solve(&instance, &Options::new()).unwrap();
    let schedule = Schedule::new(&instance, &solution.order);
    ScheduleWriter::new(&schedule, instance.default_objective())
        .solution(&solution)
        .write(&plan)
        .unwrap();
    assert!(std::fs::read_to_string(plan).unwrap().contains("2027-01-04 06:00"));
}

#[test]
fn doubts_and_faults_reach_the_caller() {
    let reading = Reader::new().read_bytes("jobs.csv", "job,M1,M2,Floor\nA,1,2,4").unwrap();
    assert!(reading.warnings()[0].contains("Floor") && reading.account().contains("times on M2"));

    let fault = Reader::new().read_bytes("jobs.csv", "job,M1,M2\nA,1,x").unwrap_err();
    assert!(fault.is_bad_input() && fault.to_string().contains("row 2, column \"M2\""));
    assert!(files::write_instance(reading.instance(), "shop.doc").unwrap_err().is_bad_input());
}

#[test]
fn a_plan_keeps_a_carriage_return_in_a_name() {
    use rpfs::{Instance, Job, Objective, Order, Schedule, files};

    let jobs = ["a\rb", "c\r\nd"].map(|name| Job::new([[1]]).name(name));
    let builder =
        jobs.into_iter().fold(Instance::builder("x").machines(["m\rn"]), |it, job| it.job(job));
    let instance = builder.build().unwrap();
    let schedule = Schedule::new(&instance, &Order::new(&instance, [0, 1]).unwrap());
    for name in ["plan.json", "plan.csv", "plan.xlsx"] {
        let bytes =
            files::ScheduleWriter::new(&schedule, Objective::Makespan).content(name).unwrap();
        let (plan, _) = files::read_plan_bytes(name, bytes, &instance).unwrap();
        assert_eq!(plan.dropped(&instance), [""; 0], "{name}");
        instance.replanned(&plan, 1).unwrap();
    }
}

#[test]
fn a_new_plan_begins_with_what_changed() {
    use rpfs::plant::{self, Row};

    let plant = |jobs: [&str; 4]| {
        let job = |name| {
            format!(
                r#"{{"name": "{name}", "due": 3, "route": [{{"on": {{"Saw 1": 2, "Saw 2": 2}}}}]}}"#
            )
        };
        let machines =
            r#"[{"name": "Saw 1", "station": "Saw"}, {"name": "Saw 2", "station": "Saw"}]"#;
        let text = format!(
            r#"{{"version": 3, "machines": {machines}, "jobs": [{}]}}"#,
            jobs.map(job).join(",")
        );
        match Reader::new().read_problem_bytes([("plant.json".into(), text.into())]).unwrap() {
            files::Problem::Plant(reading) => reading.into_plant(),
            files::Problem::Shop(_) => unreachable!("it is of version 3"),
        }
    };
    let row = |(job, machine, start): (&str, u8, i32)| Row {
        job: job.into(),
        step: 1,
        machine: Some(format!("Saw {machine}")),
        operator: None,
        start: start.into(),
        end: (start + 2).into(),
    };
    let (before, today) = (plant(["A", "B", "C", "D"]), plant(["A", "B", "C", "E"]));
    let rows = [("A", 1, 0), ("B", 1, 2), ("C", 1, 4), ("D", 2, 0)].map(row);
    let earlier = plant::verify(&before, &rows).unwrap();
    let earlier = ScheduleWriter::of_plant_timetable(&earlier, rpfs::Objective::Tmax);
    let earlier = files::Earlier::of_bytes(
        "p.json",
        earlier.content("p.json").unwrap(),
        today.calendar(),
        true,
    );
    let rows = [("B", 1, 0), ("A", 1, 2), ("E", 2, 0), ("C", 2, 2)].map(row);
    let timetable = plant::verify(&today, &rows).unwrap();
    let changes = earlier.unwrap().plant_plan().unwrap().changes(&timetable);
    let writer =
        ScheduleWriter::of_plant_timetable(&timetable, rpfs::Objective::Tmax).changes(&changes);
    let expected = [
        "3 of 3 steps changed",
        "  New: E",
        "  Gone: D",
        "  Now late: A",
        "  Now on time: B",
        "  Saw: B step 1 now first; A step 1 now after B; C step 1 moved from Saw 1 to Saw 2",
        "3 jobs moved: 1 later, 2 sooner",
    ];
    assert_eq!(writer.summary()[..7], expected);
    let page = String::from_utf8(writer.content("p.html").unwrap()).unwrap();
    assert!(page.contains("<body><div class=\"cards\"><section id=\"changes\"><h2>3 of 3 steps changed</h2><p>New: E</p>"));
    assert!(writer.content("p.xlsx").is_ok());
}
