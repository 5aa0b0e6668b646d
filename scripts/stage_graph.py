"""Condense `snakemake paper --rulegraph`, from standard input, to its stages: `make stage-graph`."""

import re
import sys

_LABELS = {"xi": "xi (ξ)", "mass": "mass (ε)", "sigma": "sigma (σ)"}


def stage_of(rule: str) -> str:
    """Return the node of the graph that a rule belongs to."""
    if rule.endswith("_table"):
        return "tables"
    return "figures" if re.match(r"fig\d", rule) else rule


def condensed(rule_graph: str) -> str:
    """Return a rule graph in the dot language, with all tables as one node and all figures as another."""
    stages = {node: stage_of(rule) for node, rule in re.findall(r'(\d+)\[label = "(\w+)"', rule_graph)}
    edges = {(stages[start], stages[end]) for start, end in re.findall(r"(\d+) -> (\d+)", rule_graph)}
    lines = [f'{name} [label="{label}"]' for name, label in _LABELS.items()]
    lines += [f"{start} -> {end}" for start, end in sorted(edges) if end != "paper"]
    return "digraph stages {\n" + "".join(f"    {line}\n" for line in lines) + "}\n"


if __name__ == "__main__":
    sys.stdout.write(condensed(sys.stdin.read()))
