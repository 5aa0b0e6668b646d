"""This folder holds the workflow's config, planning and storage. Nothing here imports Snakemake."""
