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
