from argparse import Namespace
from pathlib import Path
from typing import Any

from apps.analyses.refresh import refresh_stale
from apps.core.problems import Refused
from apps.core.wording import fold
from apps.programs.names import find
from apps.reviews import packages
from apps.reviews.models import Review
from config.commands.console import answer, open_program


def add_parser(commands: Any) -> None:
    parser = commands.add_parser("report", help="write the review package as .pdf, .pptx or .xlsx")
    parser.add_argument("program", metavar="PROGRAM")
    parser.add_argument("file", metavar="FILE", type=Path)
    parser.add_argument("--review", metavar="NAME", help="a review, in place of the program as it stands")
    parser.add_argument("--supplier", metavar="ORG", help="only this supplier's items")
    parser.set_defaults(run=run)


def run(arguments: Namespace) -> None:
    def named(records: Any, name: str | None, noun: str) -> Any:
        return name and find({fold(each.name): each for each in records}, name, f"There is no {noun} “{name}”.", "")

    extension = arguments.file.suffix.lower().removeprefix(".")
    if extension not in packages.WRITERS:
        raise Refused("The file’s name must end in .pdf, .pptx or .xlsx.")
    access = open_program(arguments.program)
    review = named(access.live(Review).reverse(), arguments.review, "review")
    supplier = named(packages.suppliers(access), arguments.supplier, "supplier")
    refresh_stale(access.program.pk)  # there may be no worker to wait for
    content = packages.render(packages.review_document(packages.for_supplier(access, supplier), review), extension)
    try:
        arguments.file.write_bytes(content)
    except OSError as error:
        raise Refused(f"{arguments.file} cannot be written: {error.strerror}.") from error
    answer({"file": str(arguments.file), "bytes": len(content)})
