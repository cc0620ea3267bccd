"""A document as PDF. Its text reaches Typst as data, never as markup."""

import json
import re
from pathlib import Path
from typing import Any

import typst

from apps.core.blocks import Block, Statement
from apps.core.charts import Chart
from apps.reviews.documents.document import Document, Progress, as_grid, colour_of, text_of
from apps.reviews.documents.drawing import draw
from apps.reviews.documents.layout import column_shares

TEMPLATE = Path(__file__).with_name("report.typ")


def write(document: Document, progress: Progress) -> bytes:
    blocks: list[dict[str, Any]] = []
    last = None
    for section, block in document.walk(progress):
        opens = section is not last and len(document.sections) > 1
        title = "" if opens and block.title == section.title else block.title
        if blocks and isinstance(block, Chart) and blocks[-1]["kind"] == "statement":
            blocks[-1]["before_chart"] = True  # so that a verdict stays on the page of its plot
            if blocks[-1]["title"] and title.endswith(blocks[-1]["title"]):
                title = ""
        blocks.append(
            {"section": section.title if opens else "", "title": title, "before_chart": False} | _described(block)
        )
        last = section
    data = {"title": document.title, "lines": document.lines, "marking": document.marking, "blocks": blocks}
    return typst.compile(str(TEMPLATE), sys_inputs={"document": json.dumps(data)})


def _cell(value: Any) -> dict[str, str]:
    # Lets a very long word break, where it would run over the next column.
    return {"text": re.sub(r"\S{24}(?=\S)", "\\g<0>\u200b", text_of(value)), "colour": f"#{colour_of(value)}"}


def _described(block: Block) -> dict[str, Any]:
    if isinstance(block, Chart):
        return {"kind": "chart", "alt": block.title, "svg": draw(block, "svg", (9, 3.9)).decode(), "note": block.note}
    if isinstance(block, Statement):
        return {
            "kind": "statement",
            "status": block.status and _cell(block.status),
            "paragraphs": [_cell(each)["text"] for each in (block.text, *block.details)],
            "warnings": list(block.warnings),
        }
    grid = as_grid(block)
    return {
        "kind": "table",
        "headers": list(grid.headers) if any(grid.headers) else [],
        "numeric": [numeric and any(grid.headers) for _, numeric in grid.columns],
        "shares": column_shares(grid),
        "cells": [_cell(cell) for row in grid.rows for cell in row],
        "note": grid.note,
    }
