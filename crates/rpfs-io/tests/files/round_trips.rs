//! What rpfs writes, it reads back the same.

use proptest::prelude::*;
use rpfs_core::{Calendar, Down, Feature, Generator, Instance, Job, Scenario, Shifts, Size};
use rpfs_io::{Format, write_atomically, write_instance};

use crate::{read, seeded};

pub(crate) fn written(instance: &Instance, format: Format) -> Vec<u8> {
    let mut bytes = Vec::new();
    write_instance(instance, format, &mut bytes).unwrap_or_else(|it| panic!("{it}: {instance:?}"));
    bytes
}

fn survives(instance: &Instance) {
    for &format in Format::INSTANCE {
        assert_eq!(
            &read(written(instance, format)).unwrap().instance.renamed(instance.name()),
            instance,
            "{format:?}"
        );
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn every_feature_survives(size in (1..6_usize, 1..5_usize, 1..4_usize), features in proptest::sample::subsequence([Feature::ALL, Feature::SHOP].concat(), 0..=10), seed: u64, dating in 0..4_usize) {
        let generator = Generator::new(Size::new(size.0, size.1, size.2).unwrap(), seed);
        let instance = features.into_iter().fold(generator, Generator::with).instance(Scenario::ALL[3]).unwrap();
        let unit = [None, "minutes".parse().ok(), "hours".parse().ok(), "weeks".parse().ok()][dating];
        let start = "2027-01-06T07:30:00".parse().ok().filter(|_| unit.is_some() && seed % 4 > 0);
        survives(&instance.to_builder().calendar(Calendar { start, unit }).build().unwrap());
    }
}

#[test]
fn awkward_names_survive() {
    let lists = [
        ["M2", "M1"],
        ["Total", "due"],
        ["=1+1", "@x"],
        ["#1", "'a"],
        ["a,b", "c\"d"],
        ["L1 M1", "job"],
        ["7", "07"],
        ["saw", "Saw"],
        ["x\ny", "setups"],
        ["x\ry", "x\r\ny"],
        ["a, \"b\"", "x\nsetups\ny"],
    ];
    for jobs in lists {
        for machines in lists {
            let builder = Instance::builder("names")
                .machines(machines)
                .transport([1, 2])
                .setups([[[0, 1], [2, 0]]; 2]);
            let builder = builder
                .job(Job::new([[1, 2], [3, 4]]).name(jobs[0]).due(5))
                .job(Job::new([[5, 6], [7, 8]]).name(jobs[1]));
            survives(&builder.clone().build().unwrap());
            let hours = Shifts::new(24, [(0, 8)]).on(machines[0]);
            let builder =
                builder.copies([2, 1]).shifts(hours).down(Down::new(1, 2).on(machines[1]));
            survives(&builder.build().unwrap());
        }
    }
}

#[test]
fn a_failed_write_leaves_the_old_file_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("plan.csv");
    std::fs::write(&path, "old").unwrap();
    let result = write_atomically(&path, |out| {
        out.write_all(&[0; 200_000]).and(Err(std::io::ErrorKind::StorageFull.into()))
    });
    assert!(result.is_err());
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "old");
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn a_result_whose_place_is_taken_meanwhile_is_kept_under_a_free_name() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    std::fs::write(path("week.1-2.csv"), "other").unwrap();
    let result = write_atomically(&path("week.1.csv"), |out| {
        // On no system does a file replace a folder.
        std::fs::create_dir(path("week.1.csv"))?;
        out.write_all(b"new")
    });
    let error = result.unwrap_err().to_string();
    assert!(error.contains("the result is kept as") && error.ends_with("week.1-3.csv"), "{error}");
    assert_eq!(std::fs::read_to_string(path("week.1-3.csv")).unwrap(), "new");
    assert_eq!(std::fs::read_to_string(path("week.1-2.csv")).unwrap(), "other");
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 3);
}

#[test]
fn setups_by_product_stay_by_family_however_many_the_orders() {
    let with_orders = |count: usize| {
        let order = |at: usize| {
            format!("W{at},{},{},1\n", ["A", "B", "C"][at % 3], ["Red", "Blue"][at % 2])
        };
        let text = format!(
            "Orders\nOrder,Product,Colour,Quantity\n{}\nRoutings\nProduct,Saw,Coat\nA,1,2\nB,3,4\nC,5,6\n\n\
             Setups Saw\nFrom,A,B,C\nA,0,7,7\nB,9,0,0\nC,9,0,0\n\n\
             Setups Coat\nFrom,Red,Blue\nRed,0,20\nBlue,30,1\n",
            (0..count).map(order).collect::<String>()
        );
        read(text).unwrap().instance
    };
    let (few, many) = (with_orders(12), with_orders(6000));
    for instance in [&few, &many] {
        // No setup tells B from C.
        assert_eq!(instance.setup_families(), 4);
        let setups = [(0, 0, 1), (0, 4, 9), (0, 1, 2), (1, 6, 3), (1, 3, 2), (1, 1, 7), (1, 0, 2)];
        assert_eq!(
            setups.map(|(at, from, to)| instance.setup(at, from, to)),
            [7, 9, 0, 20, 30, 1, 0]
        );
    }
    survives(&few);
    assert!(String::from_utf8(written(&few, Format::Json)).unwrap().contains("\"setups\": ["));
    // From job to job, these would be past the limit.
    assert!(read(written(&many, Format::Json)).unwrap().instance == many);
    let refusal = write_instance(&many, Format::Csv, &mut Vec::new()).unwrap_err();
    assert!(refusal.to_string().contains("write .json"));
}
