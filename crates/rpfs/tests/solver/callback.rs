//! A callback on each improvement.

use std::ops::ControlFlow;
use std::sync::mpsc::channel;

use rpfs::{Control, Generator, Instance, Method, Options, Scenario, Schedule, Stop};

use crate::options;

fn instance(size: &str) -> Instance {
    Generator::new(size.parse().unwrap(), 3).instance(Scenario::ALL[2]).unwrap()
}

#[test]
fn every_method_shows_its_whole_trace_with_the_orders() {
    let instance = instance("7x4x2");
    for &method in Method::ALL {
        let (sender, seen) = channel();
        let control = Control::with_callback(move |&found, order| {
            sender.send((found, order.clone())).unwrap();
            ControlFlow::Continue(())
        });
        let options = Options::new().method(method).evaluations(2000).control(&control);
        if options.check().is_err() {
            continue;
        }
        let solution = rpfs::solve(&instance, &options).unwrap();
        let (trace, orders): (Vec<_>, Vec<_>) = seen.try_iter().unzip();
        assert_eq!(trace, solution.trace, "{method}");
        for (found, order) in trace.iter().zip(&orders) {
            assert_eq!(Schedule::new(&instance, order).value(solution.objective), found.value);
        }
    }
}

#[test]
fn a_break_ends_the_run_and_the_calls() {
    let (sender, calls) = channel();
    let control = Control::with_callback(move |_, _| {
        sender.send(()).unwrap();
        ControlFlow::Break(())
    });
    let solution = rpfs::solve(&instance("30x5x3"), &options("ga").control(&control)).unwrap();
    assert_eq!((solution.stop, calls.try_iter().count()), (Stop::Interrupted, 1));
}
