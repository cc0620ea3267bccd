"""What each kind of review asks. The subjects follow the RADC Reliability Engineer's Toolkit."""

import csv
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Question:
    key: str  # stored with each answer, so never reused
    area: str
    text: str
    reviews: str


with Path(__file__).with_suffix(".csv").open(encoding="utf-8") as file:
    QUESTIONS = {row["key"]: Question(**row) for row in csv.DictReader(file)}


def questions_for(kind: str) -> list[Question]:
    return [question for question in QUESTIONS.values() if kind in question.reviews.split()]


def question_texts() -> dict[str, str]:
    return {key: question.text for key, question in QUESTIONS.items()}
