//! What the builder and `Order` refuse of a real shop.

use rpfs::{Decimal, Down, Instance, InstanceBuilder, Job, Order, Shifts, limits};

use super::rule::example;

#[test]
fn each_fault_is_named_with_its_place() {
    let shop = || Instance::builder("shop").machines(["Wash", "Print"]).job(Job::new([[1, 2]]));
    let day = |open: &[(i32, i32)]| Shifts::new(24, open.iter().copied());
    let many = |count, job: Job| (0..count).fold(shop(), |it, _| it.job(job.clone()));
    let slow = Shifts::new(1_000_000_000, [(Decimal::ZERO, "0.001".parse().unwrap())]);
    let cases: [(InstanceBuilder, &str); 18] = [
        (
            shop().job(Job::skipping([[Some(1), None], [None, None]])),
            "job \"J2\", level 2: it skips every machine",
        ),
        (shop().job(Job::new([[0; 2]; 0])), "job \"J2\", times: a job needs at least one level"),
        (shop().copies([1]), "copies: expected 2 entries"),
        (shop().copies([1, 0]), "copies, machine \"Print\": 0 is not from 1"),
        (shop().copies([101, 1]), "the limit of 100 copies"),
        (
            shop().shifts(day(&[(8, 16), (0, 9)])),
            "shifts, entry 1: the intervals [0, 9] and [8, 16] overlap",
        ),
        (shop().shifts(day(&[])), "no interval is open"),
        (shop().shifts(day(&[(8, 8)])), "[8, 8] is empty"),
        (shop().shifts(day(&[(22, 6)])), "[22, 6] ends before it starts"),
        (shop().shifts(day(&[(22, 30)])), "lies outside the period"),
        (shop().shifts(Shifts::new(0, [(0, 1)])), "the period is 0"),
        (
            shop().shifts(day(&[(0, 8)])).shifts(day(&[(9, 12)])),
            "shifts, entry 2: an earlier entry",
        ),
        (
            shop().shifts(day(&[(0, 8)]).on("Prnt")),
            "no machine \"Prnt\"; the nearest name is \"Print\"",
        ),
        (shop().down(Down::new(9, 4)), "down, entry 1: it ends at 4, before it starts at 9"),
        (
            shop().down(Down::new(4, 9).on_copy("Wash", 1)),
            "there is no copy 2 of \"Wash\", which has 1",
        ),
        (
            (0..=limits::INTERVALS).fold(shop(), |it, _| it.down(Down::new(1, 2))),
            "the limit of 100000 intervals",
        ),
        (
            many(6000, Job::new([[1, 1]; 10])).interleave(true),
            "the limit of 60000 interleaved passes",
        ),
        (
            many(1, Job::new([[1_000_000_000; 2]])).shifts(slow),
            "with any closed hours, past the limit",
        ),
    ];
    for (builder, expected) in cases {
        let message = builder.build().unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn an_interleaved_order_names_each_job_once_for_each_level() {
    for (names, expected) in [
        ("A B C", "the order has 1 of the 2 levels of job \"A\""),
        (
            "A A A B C C",
            "position 3 of the order: job \"A\" is listed more often than its 2 levels",
        ),
        ("A A B B C C", "job \"B\" is listed twice"),
        ("A A C C", "2 of the 3 jobs: job \"B\" is missing"),
    ] {
        let message = Order::from_names(&example(), names.split(' ')).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}
