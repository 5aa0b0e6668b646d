"""Users' own rules, and the ways to give a config."""

import os
import shutil

import pytest

from project import SPECTRUM, Project, code_blocks, job_counts, rules_run

EXAMPLES = ("results/figures/ratios.pdf", "results/tables/dressing.csv")


def write_examples(project, blocks):
    (project.folder / "scripts").mkdir(exist_ok=True)
    for block in blocks:
        with (project.folder / block.splitlines()[0][2:]).open("a", encoding="utf-8") as file:
            file.write(f"\n\n{block}")


def test_the_manuals_examples_run_in_a_module(tmp_path, first_sweep, paper_size):
    project = Project(tmp_path / "elsewhere", is_clone=False)
    shutil.copytree(first_sweep / "results", project.folder / "results")
    write_examples(project, code_blocks("docs/extending.md"))
    assert "the module's config" in project.run(*EXAMPLES)
    state = paper_size.truncate(12).solve(-2)
    assert project.table("ratios").ratio[0] == pytest.approx(state.masses[1] / state.masses[0])
    larger = paper_size.truncate(24)
    two_fermions = larger.solve(-2, "matched").vectors[larger.fermions == 2, 0]
    shares = project.table("dressing").query("eta == -2").set_index("delta_max").share
    assert shares[24] == pytest.approx(1 - two_fermions @ two_fermions, rel=1e-3)
    assert shares[28] == pytest.approx(shares[24], rel=0.02)
    assert (project.folder / EXAMPLES[0]).read_bytes().startswith(b"%PDF")
    project.edit("Snakefile", "    config:", '    prefix:\n        "other"\n    config:')
    assert "use --directory" in project.run(succeeds=False)
    project.edit(
        "Snakefile", 'prefix:\n        "other"', 'replace_prefix:\n        {"results/figures": "other"}'
    )
    assert "use --directory" in project.run(succeeds=False)


@pytest.mark.slow
def test_the_manuals_examples_run_in_a_clone_and_any_form_of_import_counts(swept):
    write_examples(swept, [block.replace("ising.", "") for block in code_blocks("docs/extending.md")[1:]])
    swept.configure("delta_max: 12\neta: [0, -1, -2]")
    assert {"ratios_plot", "dressing_table"} <= rules_run(swept.run("--dry-run"))
    swept.run(*EXAMPLES)
    swept.edit("Snakefile", "level=2", "level=3")
    swept.edit("src/isinglct/numerics/pade.py")
    assert rules_run(swept.run(*EXAMPLES, "--dry-run")) == {"ratios_table", "ratios_plot", "dressing_table"}


def test_the_config_is_found_and_named(project):
    def planned(*arguments, **options):
        return project.run(SPECTRUM, "--dry-run", *arguments, **options)

    project.configure("regulator: matched")
    output = planned("--directory", "../out")
    assert "The matched ξ" in output
    assert f"{project.folder.name}{os.sep}config.yaml" in output

    (project.folder / "config").mkdir()
    (project.folder / "config/config.yaml").write_text("delta_max: 012")
    assert "keep one" in planned(succeeds=False)
    (project.folder / "config.yaml").unlink()
    assert "The basis at Δmax = 12" in planned()

    (project.folder / "mine.yaml").write_text("delta_max: 014\neta: -1")
    (project.folder / "wrapper.smk").write_text(
        'configfile: "mine.yaml"\nconfig["regulator"] = "matched"\ninclude: "Snakefile"'
    )
    output = planned("--snakefile", "wrapper.smk", "--config", "eta=-3")
    assert "The matched ξ at Δmax = 14, η from -3 to -3" in output
    assert "config/config.yaml, then mine.yaml, then --config, then the Snakefile" in output


def test_large_runs_split_sigma_slice_the_rest_and_never_diagonalize_in_full(project):
    project.configure("delta_max: 72\neta: -1")
    output = project.run("--dry-run", "--quiet", "host")
    counts = job_counts(output)
    assert counts["sigma_shard"] > 4
    assert [counts[rule] for rule in ("basis", "sigma", "mass", "stress")] == [1, 1, 1, 1]
    assert "dmax48/goldilocks/vev_computed/levels_all" in output
    assert "dmax72/goldilocks/vev_computed/levels_all" not in output


def test_the_truncations_of_an_extrapolation_are_slices(project):
    project.configure("converged: {delta_max: 56}")
    counts = job_counts(project.run("--dry-run"))
    assert (counts["sigma"], counts["subspace"]) == (3, 7)


USERS_RULES = """
rule by_path:
    output: "results/tables/by_path.csv"
    params: code="mine"
    script: Path("scripts/by_path.py")

rule by_shell:
    output: "results/tables/by_shell.csv"
    params: 2, {1: {"a", "b"}, "c": None}
    shell: "echo {params[0]} > {output}"
"""


@pytest.mark.slow
def test_any_rule_of_a_user_is_made_again_when_it_should_be_and_only_then(project):
    def rerun():
        shutil.rmtree(project.folder / ".snakemake", ignore_errors=True)
        return rules_run(project.run("results/tables/by_path.csv", "results/tables/by_shell.csv"))

    project.edit("Snakefile", new=USERS_RULES)
    (project.folder / "scripts/by_path.py").write_text(
        "import isinglct.errors\n(code,) = snakemake.params\nprint(code, file=open(snakemake.output[0], 'w'))"
    )
    assert (rerun(), rerun()) == ({"by_path", "by_shell"}, set())
    assert project.lines("by_path") == [b"mine"]
    project.edit("Snakefile", "params: 2,", "params: 3,")
    assert (rerun(), project.lines("by_shell")) == ({"by_shell"}, [b"3"])
    project.edit("src/isinglct/observables/spectral.py")
    project.edit("Snakefile", "echo {", "echo 1{")
    assert (rerun(), project.lines("by_shell")) == ({"by_path", "by_shell"}, [b"13"])
    assert not (project.folder / "results/set_aside").exists()


CALLING_RULES = """
from isinglct.vacuum.phase_name import phase_of

def named(eta):
    return phase_of(eta)

rule by_run:
    output: "results/tables/by_run.csv"
    run: Path(output[0]).write_text(named(-1))

rule by_import:
    output: "results/tables/by_import.csv"
    run:
        import isinglct.vacuum.phase_name as names
        Path(output[0]).write_text(names.phase_of(-1))

rule by_command:
    output: "results/tables/by_command.csv"
    shell: "{sys.executable:q} mine.py > {output}"

rule unrelated:
    output: "results/tables/unrelated.csv"
    run: Path(output[0]).write_text("mine")
"""


@pytest.mark.slow
def test_a_rule_with_no_script_is_made_again_when_the_library_that_it_calls_changes(project):
    calling = ["by_run", "by_import", "by_command"]
    targets = [f"results/tables/{name}.csv" for name in (*calling, "unrelated")]
    project.edit("Snakefile", new=CALLING_RULES)
    (project.folder / "mine.py").write_text("from isinglct.vacuum.phase_name import *\nprint(phase_of(-1))")
    project.run(*targets)
    assert "Nothing to be done" in project.run(*targets)
    project.edit("src/isinglct/vacuum/phase_name.py", new="\nphase_of = lambda eta: 'cold'\n")
    assert rules_run(project.run(*targets)) == set(calling)
    assert [project.lines(name) for name in calling] == [[b"cold"]] * 3
