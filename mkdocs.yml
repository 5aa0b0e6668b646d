site_name: isinglct
strict: true
use_directory_urls: false
exclude_docs: |
  *.py
  *.dot
  __pycache__/
theme:
  name: material
  font: false
  features: [navigation.sections, content.code.copy]
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn
markdown_extensions:
  - tables
  - toc: {permalink: true}
  - pymdownx.highlight
  - pymdownx.superfences
  - pymdownx.arithmatex: {generic: true}
extra_css: [style.css]
hooks: [docs/typeset.py]
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [src]
          options:
            extensions: [docs/fenced_examples.py]
            show_root_heading: true
            show_root_full_path: false
            show_source: false
            show_bases: false
            merge_init_into_class: true
            separate_signature: true
            line_length: 90
            members_order: source
            docstring_section_style: list
            docstring_options: {warn_unknown_params: false, warn_missing_types: false, returns_multiple_items: false, returns_named_value: false}
            filters: ["!^_"]
nav:
  - index.md
  - primer.md
  - glossary.md
  - Examples: [examples/paper.md, examples/fit.md, examples/chain.md, examples/resonance.md]
  - Trust: [precision.md, checks.md]
  - Physics: [paper.md, method.md, resonances.md, fits.md, minimal-models.md, references.md]
  - Python: [library.md, reference.md]
  - Sweeps: [workflow.md, config.md, tables.md, extending.md, performance.md, cluster.md]
  - upgrading.md
