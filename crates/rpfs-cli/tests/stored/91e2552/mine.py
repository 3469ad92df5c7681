def rolled(run, shift=0):
    jobs = run.instance.jobs
    return jobs[shift:] + jobs[:shift]
