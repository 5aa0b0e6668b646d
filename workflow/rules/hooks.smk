# The start and the end of a run.

from isinglct.memory import machine_megabytes


def tasks_of(jobs):
    names = (job.wildcards.get("name") or job.rule.name for job in jobs)
    return [RUN.tasks.by_name[name] for name in names if name in RUN.tasks.by_name]


# A dry run calls no hook, and does not know where the jobs would run.
if workflow.is_main_process and workflow.output_settings.dryrun:
    try:
        RUN.check_memory([task for task in RUN.tasks.by_name.values() if not task.outputs[0].exists()])
    except IsingError as error:
        print(f"isinglct: in a local run, {error}", file=sys.stderr)
elif workflow.is_main_process:
    RUN.warn_at_exit()


onstart:
    jobs = list(workflow.dag.needrun_jobs())
    if workflow.local_exec:
        try:
            RUN.check_memory(tasks_of(jobs))
        except IsingError as error:
            sys.exit(f"isinglct: {error}")
        if "mem_mb" not in workflow.global_resources:
            needs = [job.resources.get("mem_mb") or 0 for job in jobs]
            workflow.register_resource("mem_mb", int(max(0.85 * machine_megabytes(), *needs)))
    # Snakemake also calls a job forced when it resumes it after a kill. That one keeps its points.
    asked = workflow.dag_settings
    is_forcing = asked.forceall or asked.forcerun or asked.forcetargets
    forced = [job for job in jobs if is_forcing and workflow.dag.reason(job).forced]
    RUN.start(tasks_of(jobs), forced=tasks_of(workflow.dag.bfs(workflow.dag.depending, *forced)))


onsuccess:
    if not RUN.finish():
        sys.exit(1)


onerror:
    RUN.fail()
