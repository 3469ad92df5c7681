//! Back from a solver: its solution of an exported program, as a plan.
//!
//! The binaries x give the order, and h the starts. All formats but one name their variables, so one
//! reader takes those of HiGHS, CBC, GLPK, Gurobi and CPLEX.

use std::collections::{HashMap, HashSet};

use rpfs_core::{Instance, Objective, Plan, Time};

use crate::Program;
use crate::statement::pairs;
use crate::terms::Variable;

/// How far from 0 or 1 a binary may be.
const WHOLE: f64 = 1e-3;
/// The relative error of a start. GLPK prints six digits, and solvers take 10^-5 for nothing.
const ROUNDING: f64 = 1e-5;

type Values = HashMap<Variable, f64>;

/// Whether a text has values for the variables of some program.
pub fn is_solution(text: &str) -> bool {
    !named(text).is_empty() || !numbered(text).is_empty()
}

/// The schedule that a solver's solution states. It is not checked. Fails with the cause.
pub fn read_solution(text: &str, instance: &Instance) -> Result<Plan, String> {
    let program = Program::new(instance, Objective::Makespan).map_err(|error| {
        format!("a solver's solution cannot be of this instance, which export refuses: {error}")
    })?;
    let (named, columns) = (named(text), numbered(text));
    if !named.is_empty() {
        return plan(&program, &named).map(|it| it.0);
    } else if columns.is_empty() {
        return Err(
            "it has no value for any x_i_j, so the solver may have found no solution".into()
        );
    }
    // Without names, it takes the right numbering for the values to make sense.
    let plans = numberings(&program).into_iter().filter_map(|(first, variables)| {
        let values = columns.get(first..)?.get(..variables.len())?;
        plan(&program, &variables.into_iter().zip(values.iter().copied()).collect()).ok()
    });
    plans.min_by_key(|it| it.1).map(|it| it.0).ok_or_else(|| {
        "its columns give no order of this instance's jobs; glpsol -o writes them with names".into()
    })
}

fn variable(name: &str) -> Option<Variable> {
    let (letter, indices) = name.split_once('_')?;
    let indices = indices.split('_').map(|it| it.parse::<usize>().ok()?.checked_sub(1));
    match (letter, &indices.collect::<Option<Vec<_>>>()?[..]) {
        ("x", &[job, position]) => Some(Variable::Takes { job, position }),
        ("h", &[machine, level, position]) => Some(Variable::Start { machine, level, position }),
        _ => None,
    }
}

/// A value is the first number after its name, and a name counts the first time: dual values and
/// worse solutions follow.
fn named(text: &str) -> Values {
    let is_between_words = |it: char| it.is_whitespace() || "\"=<>/:,{}".contains(it);
    let (mut values, mut waiting) = (Values::new(), None);
    // HiGHS has a table with the name last: the index, the two bounds, and then the value.
    let is_name_last =
        text.lines().any(|it| it.contains(" Primal ") && it.trim_end().ends_with("Name"));
    for line in text.lines().filter(|it| !it.starts_with('#')) {
        let (mut numbers, mut before) = (Vec::new(), "");
        for word in line.split(is_between_words).filter(|it| !it.is_empty()) {
            if let Some(variable) = variable(word) {
                waiting = Some(variable);
            }
            // CPLEX has the variable's index before its value.
            let number = word.parse::<f64>().ok().filter(|_| before != "index");
            numbers.extend(number);
            let value = if is_name_last { numbers.get(3).copied() } else { number };
            if let Some((variable, value)) = waiting.zip(value) {
                values.entry(variable).or_insert(value);
                waiting = None;
            }
            before = word;
        }
    }
    values
}

/// The lines `j COLUMN VALUE` of `glpsol -w`, which has no names.
fn numbered(text: &str) -> Vec<f64> {
    let value = |line: &str| {
        let mut words = line.strip_prefix("j ")?.split_whitespace().skip(1);
        words.find_map(|it| it.parse::<f64>().ok())
    };
    let is_glpk = text.lines().any(|it| it.starts_with("s mip ") || it.starts_with("s bas "));
    text.lines().filter(|_| is_glpk).filter_map(value).collect()
}

/// Each way in which a reader may have numbered x and h: the columns before them, and their sequence.
///
/// An MPS file lists them first. In an LP file they count as they first appear, behind the variables
/// of one or two objectives.
fn numberings(program: &Program) -> Vec<(usize, Vec<Variable>)> {
    let (mut seen, mut in_rows) = (HashSet::new(), Vec::new());
    let Ok(()) = program.for_each_row::<std::convert::Infallible>(|row| {
        in_rows.extend(row.terms.iter().map(|it| it.1).filter(|&it| seen.insert(it)));
        Ok(())
    });
    let up_to_completions = |mut variables: Vec<Variable>| {
        let first = variables.iter().position(|it| matches!(it, Variable::Completion { .. }));
        variables.truncate(first.unwrap_or(0));
        variables
    };
    let (in_rows, jobs) = (up_to_completions(in_rows), program.instance().jobs());
    let counts = [0, 1, jobs, jobs * jobs];
    let firsts = (1..4).flat_map(|first| (0..=first).map(move |then| counts[first] + counts[then]));
    let in_lp = firsts.map(|first| (first, in_rows.clone()));
    in_lp.chain([(0, up_to_completions(program.variables()))]).collect()
}

/// By position: the job.
fn order(instance: &Instance, values: &Values) -> Result<Vec<usize>, String> {
    let (mut order, mut is_placed) = (vec![None; instance.jobs()], vec![false; instance.jobs()]);
    for (job, position) in pairs(0..instance.jobs(), 0..instance.jobs()) {
        let variable = Variable::Takes { job, position };
        match values.get(&variable).copied().unwrap_or(0.0) {
            value if value.abs() < WHOLE => {}
            value if (value - 1.0).abs() < WHOLE => {
                if order[position].replace(job).is_some() || is_placed[job] {
                    return Err(format!("{variable} is 1, but its job or its position is taken"));
                }
                is_placed[job] = true;
            }
            value => return Err(format!("{variable} is {value}, so this is no integer solution")),
        }
    }
    let lacking = |position| format!("no job takes position {position} of {}", instance.jobs());
    order.into_iter().zip(1..).map(|(job, position)| job.ok_or_else(|| lacking(position))).collect()
}

/// With the number of operations that start too soon.
fn plan(program: &Program, values: &Values) -> Result<(Plan, usize), String> {
    let instance = program.instance();
    let (jobs, machines, levels) = (instance.jobs(), instance.machines(), instance.levels());
    let is_outside = |variable: &&Variable| match **variable {
        Variable::Takes { job, position } => job.max(position) >= jobs,
        Variable::Start { machine, level, position } => {
            machine >= machines || level >= levels || position >= jobs
        }
        _ => false,
    };
    if let Some(name) = values.keys().filter(is_outside).map(Variable::to_string).min() {
        return Err(format!("the program of a {} instance has no {name}", instance.size()));
    }
    let order = order(instance, values)?;
    // CBC leaves out what is 0. A file with only the order leaves the starts to us.
    let has_starts = values.keys().any(|it| matches!(it, Variable::Start { .. }));
    let (origin, tick) = (program.times().origin, instance.in_units(1).to_f64());
    let mut plan = Plan::new(order.iter().map(|&job| instance.job_name(job)));
    let mut ready: Vec<_> = (0..jobs).map(|job| instance.release(job)).collect();
    let (mut latest, mut too_soon) = (vec![None; machines], 0);
    for ((level, position), machine) in pairs(pairs(0..levels, 0..jobs), 0..machines) {
        let job = order[position];
        let set_up = |(before, end): (usize, Time)| end + instance.setup(machine, before, job);
        let earliest = ready[job].max(latest[machine].map_or(0, set_up));
        let stated =
            values.get(&Variable::Start { machine, level, position }).unwrap_or(&0.0) / tick;
        if stated.is_nan() || stated.abs() > 1e18 {
            return Err(format!("{} is no time", Variable::Start { machine, level, position }));
        }
        let error = ROUNDING * (stated.abs() + 100.0);
        // The soonest start that the solver can have meant, so that its rounding delays nothing.
        let soonest = origin + (stated - error).ceil() as Time;
        let is_in_time = !has_starts || stated + error >= (earliest - origin) as f64;
        let start = if is_in_time { earliest.max(soonest) } else { origin + stated as Time };
        let end = start + instance.times(job, level)[machine];
        too_soon += usize::from(start < earliest);
        (ready[job], latest[machine]) = (end + instance.transport(machine), Some((job, end)));
        let (job, machine) = (instance.job_name(job), instance.machine_name(machine));
        plan = plan
            .operation(job, level, machine, 0, instance.in_units(start))
            .until(instance.in_units(end));
    }
    Ok((plan, too_soon))
}
