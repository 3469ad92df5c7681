//! The CSV files, which scripts read.

use std::io::{self, Write};

use rpfs::Status;
use rpfs_io::guard_text;

use super::{Group, Material};

/// The runs at the study's own budget with the reference's, or else those of the sweep.
pub(super) fn runs(material: &Material, of_sweep: bool, out: &mut dyn Write) -> io::Result<()> {
    const HEADER: &str = "instance,size,scenario,method,replication,seed,\
        value,bound,status,stop,evaluations,seconds,order";
    let study = material.study;
    let mut writer = csv::Writer::from_writer(out);
    writer.write_record(HEADER.split(',').chain(of_sweep.then_some("evaluations_per_job")))?;
    for (task, run) in
        material.results.solved().filter(|(task, _)| task.sweep.is_some() == of_sweep)
    {
        let case = &study.instances[task.instance];
        let fields = [
            guard_text(&case.name).into(),
            case.size.clone(),
            case.scenario.map(|it| it.to_string()).unwrap_or_default(),
            guard_text(study.label(task)).into(),
            task.replication.to_string(),
            study.seed_of(task).to_string(),
            run.value.into(),
            run.bound.into(),
            if run.value == run.bound { Status::Optimal } else { Status::Feasible }.to_string(),
            run.stop.clone(),
            run.evaluations.to_string(),
            format!("{:.6}", run.seconds),
            guard_text(&run.order.join(" ")).into(),
        ];
        writer.write_record(fields.into_iter().chain(task.sweep.map(|it| it.to_string())))?;
    }
    writer.flush()
}

pub(super) fn summary(material: &Material, out: &mut dyn Write) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    writer.write_record(["size", "method", "mean_value", "error_percent", "rdi"])?;
    for Group { size, instances } in &material.sizes {
        for (method, label) in material.labels().enumerate() {
            let score = material.measures.score(instances, method);
            let error = score.error.filter(|_| material.study.reference.is_some());
            let figures = [score.value, error, score.rdi]
                .map(|it| it.map(|it| format!("{it:.6}")).unwrap_or_default());
            writer.write_record(
                [(*size).to_owned(), guard_text(label).into()].into_iter().chain(figures),
            )?;
        }
    }
    writer.flush()
}
