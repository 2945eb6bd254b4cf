"""The settings of the site. The pages are plain Markdown, and read the same in the repository."""

import re

import beadstring

project = "beadstring"
release = beadstring.__version__
html_title = f"beadstring {release}"
html_theme = "furo"
html_show_copyright = False
html_static_path = ["_static"]
html_css_files = ["wide.css"]

extensions = [
    "myst_parser",
    "numpydoc",
    "sphinx.ext.autodoc",
    "sphinx.ext.autosummary",
    "sphinx_gallery.gen_gallery",
]
exclude_patterns = ["_build", "_templates"]
templates_path = ["_templates"]
myst_heading_anchors = 3
default_role = "py:obj"
autodoc_typehints = "none"
python_maximum_signature_line_length = 100
numpydoc_show_class_members = False
sphinx_gallery_conf = {
    "examples_dirs": "../examples/gallery",
    "gallery_dirs": "gallery",
    "filename_pattern": r"\.py$",
    "within_subsection_order": "FileNameSortKey",
    "download_all_examples": False,
    "write_computation_times": False,
    "min_reported_time": 60,
    "show_signature": False,
    "doc_module": (),
}


def link_to_the_gallery(app, name, source):
    """A link to a script of the gallery leads to its page, which has its output and its picture."""
    text = re.sub(r"\]\(\.\./examples/gallery/(\w+)\.py\)", r"](gallery/\1.rst)", source[0])
    source[0] = text.replace("](../examples/gallery)", "](gallery/index.rst)")


def setup(app):
    app.connect("source-read", link_to_the_gallery)
