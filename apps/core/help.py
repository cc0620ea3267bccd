"""The manual under docs/, served as the built-in help."""

from pathlib import Path
from typing import Any

from django.conf import settings
from django.http import FileResponse, Http404, HttpRequest
from django.urls import reverse
from django.utils.safestring import mark_safe
from django.utils.text import slugify
from markdown_it import MarkdownIt
from mdit_py_plugins.anchors import anchors_plugin

from apps.core.views import Link, Page

markdown = MarkdownIt("commonmark", {"html": False}).enable("table").use(anchors_plugin, max_level=3, slug_func=slugify)


def manual() -> dict[str, Path]:
    """Pages by name and pictures by file name. Nothing else can be asked for."""
    folder: Path = settings.DOCS_DIR
    files = (path for path in folder.rglob("*") if path.suffix in (".md", ".png"))
    return {path.relative_to(folder).as_posix().removesuffix(".md"): path for path in files}


class HelpPage(Page):
    template_name = "core/help.html"
    section = "help"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        # Links between the pages end in .md, so that they also work in a repository browser.
        path = manual().get(kwargs.get("page", "README").removesuffix(".md"))
        if path is None:
            raise Http404
        if path.suffix == ".png":
            return FileResponse(path.open("rb"))
        heading, _, body = path.read_text(encoding="utf-8").partition("\n")
        self.title = heading.removeprefix("# ")
        # Alignment comes as inline styles, which the content security policy forbids.
        html = markdown.render(body).replace('style="text-align:', 'class="align-')
        return self.render_to_response(self.get_context_data(body=mark_safe(html)))


def address(page: str) -> str:
    name, _, anchor = page.partition("#")
    return reverse("help", args=[name]) + (f"#{anchor}" if anchor else "")


def term(label: str, entry: str = "") -> Link:
    """Words that link to an entry in the glossary."""
    return Link(label, address(f"glossary#{slugify(entry or label)}"))
