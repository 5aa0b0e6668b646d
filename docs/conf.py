"""These settings make Sphinx build the manual as a site that needs no network: `make docs`."""

import sys
from pathlib import Path

import isinglct

sys.path.insert(0, str(Path(__file__).parent / "_sphinx"))

project = "isinglct"
release = isinglct.__version__
extensions = [
    "myst_parser",
    "sphinx.ext.autodoc",
    "sphinx.ext.napoleon",
    "sphinx_copybutton",
    # These three are ours, in _sphinx/.
    "formulas",
    "navigation",
    "reference",
]

# The sidebar. A page that is missing here fails the build.
navigation = {
    "Learn": ["primer", "glossary"],
    "Examples": [
        "examples/paper",
        "examples/sweep",
        "examples/particle",
        "examples/resonance",
        "examples/fit",
        "examples/curve",
        "examples/chain",
        "examples/ring",
    ],
    "Trust": ["precision", "checks"],
    "Physics": ["paper", "method", "resonances", "fits", "chains", "minimal-models", "references"],
    "Python and the terminal": ["library", "reference"],
    "Sweeps": ["workflow", "config", "tables", "extending", "performance", "cluster"],
    "Releases": ["upgrading"],
}

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 4
# It would turn the two hyphens of a flag into a dash.
smartquotes = False
highlight_language = "text"

default_role = "literal"
add_module_names = False
autodoc_member_order = "bysource"
# The docstrings say in words what each argument takes.
autodoc_typehints = "none"
napoleon_attr_annotations = False
napoleon_numpy_docstring = False
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = f"isinglct {release}"
html_math_renderer = "mathml"
html_static_path = ["_sphinx/style.css"]
html_css_files = ["style.css"]
html_copy_source = False
html_show_copyright = False
html_use_index = False
html_domain_indices = False
# A browser does not let a page on disk read another, as the excerpts under the results would.
html_show_search_summary = False
html_search_scorer = str(Path(__file__).parent / "_sphinx/scorer.js")
copybutton_selector = "div:not(.highlight-text) > div.highlight > pre"
copybutton_exclude = ".linenos, .gp, .go"
