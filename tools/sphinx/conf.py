"""Sphinx's settings for the web edition."""

import re
from typing import Any

project = html_title = "histlab"
author = ""
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
html_theme = "sphinx_book_theme"
html_theme_options = {
    "navbar_persistent": [],
    "home_page_in_toc": True,
    "use_fullscreen_button": False,
}
html_static_path, html_css_files = ["static"], ["course.css"]
html_show_copyright = False
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
nb_execution_mode = "off"
nb_render_markdown_format = "myst"
autodoc_typehints = "none"
napoleon_use_rtype = False  # a result is given a name, not a type
default_role = "code"


def describe_below(*event: Any) -> None:
    """Our docstrings put a description after "name :", where NumPy's put a type."""
    lines = event[-1]
    lines[:] = re.sub(r"(?m)^(\w+(?:, \w+)*) :(?: |\n +)", r"\1\n    ", "\n".join(lines)).split(
        "\n"
    )


def setup(app: Any) -> None:
    app.connect("autodoc-process-docstring", describe_below, priority=400)
