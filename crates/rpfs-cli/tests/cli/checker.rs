//! Checks a plan against its shop minute by minute, from the two JSON files and with no code of rpfs.

use serde_json::Value;

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn int(value: &Value) -> i64 {
    value.as_i64().unwrap()
}

/// The minutes from `from` to `to` in which the operation's machine can work.
fn working(shop: &Value, operation: &Value, from: i64, to: i64) -> i64 {
    let entry = |machine: &Value| list(&shop["shifts"]).iter().find(|it| it["machine"] == *machine);
    let shifts = entry(&operation["machine"]).or(entry(&Value::Null));
    let is_open = |time: i64| {
        shifts.is_none_or(|shifts| {
            let time = time % int(&shifts["period"]);
            list(&shifts["open"]).iter().any(|it| (int(&it[0])..int(&it[1])).contains(&time))
        })
    };
    let is_down = |time: i64| {
        list(&shop["down"]).iter().any(|down| {
            ["machine", "copy"].iter().all(|it| down[it].is_null() || down[it] == operation[it])
                && (int(&down["from"])..int(&down["to"])).contains(&time)
        })
    };
    (from..to).filter(|&time| is_open(time) && !is_down(time)).count() as i64
}

/// The plan's Tmax, or the first rule that it breaks.
pub(crate) fn tmax(shop: &Value, plan: &Value) -> Result<i64, String> {
    let rule = |holds: bool, name: &str, it: &Value| match holds {
        true => Ok(()),
        false => Err(format!("{name}: {it}")),
    };
    let (operations, jobs) = (list(&plan["operations"]), list(&shop["jobs"]));
    let (mut tmax, mut placed) = (0, Vec::new());
    for (index, job) in jobs.iter().enumerate() {
        let mut ready = job["release"].as_i64().unwrap_or(0);
        for (times, level) in list(&job["times"]).iter().zip(1..) {
            for (machine, time) in list(times).iter().enumerate().filter(|it| !it.1.is_null()) {
                let is_it = |it: &&Value| {
                    (&it["job"], &it["machine"]) == (&job["name"], &shop["machines"][machine])
                        && it["level"] == level
                };
                let it = operations.iter().find(is_it).ok_or(format!("missing: {job}"))?;
                let (start, end, copy) = (int(&it["start"]), int(&it["end"]), int(&it["copy"]));
                rule(start >= ready, "before the job is ready", it)?;
                rule(working(shop, it, start, end) == int(time), "not its time", it)?;
                rule(
                    (1..=shop["copies"][machine].as_i64().unwrap_or(1)).contains(&copy),
                    "copy",
                    it,
                )?;
                placed.push(((machine, copy), start, end, index, it));
                ready = end;
            }
        }
        tmax = tmax.max(job["due"].as_i64().map_or(0, |due| ready - due));
    }
    rule(placed.len() == operations.len(), "too many operations", &Value::Null)?;
    placed.sort_by_key(|it| (it.0, it.1, it.2));
    for pair in placed.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
        let (((machine, _), _, free, before, _), (_, start, _, job, it)) = (pair[0], pair[1]);
        let setup = shop["setups"][machine][before][job].as_i64().unwrap_or(0);
        rule(start >= free, "while the machine is busy", it)?;
        rule(working(shop, it, free, start) >= setup, "before its setup", it)?;
    }
    Ok(tmax)
}
