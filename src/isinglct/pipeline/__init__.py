"""Configuration, planning and storage for the workflow. Nothing here imports Snakemake."""
