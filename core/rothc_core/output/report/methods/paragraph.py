"""Joining the sentences about a study's runs, and listing the works that they cite."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ...._version import __version__
from ....analysis.study import Study
from ....inputs.problems import InputError
from .common import Sentences, in_a_list, of_model
from .experiment import of_experiment
from .references import REFERENCES
from .scenario import of_scenario


class Methods(NamedTuple):
    paragraph: str
    references: Sequence[str]

    def __str__(self) -> str:
        return "\n\n".join([self.paragraph, *(["References", *self.references] if self.references else [])])


def _joined(by_title: Mapping[str, Sentences]) -> Iterator[str]:
    """What holds for all is said once. The rest names the runs that it holds for."""
    topics: list[str] = []
    for said in by_title.values():
        for before, topic in zip([None, *said], said, strict=False):
            if topic not in topics:
                topics.insert(topics.index(before) + 1 if before else 0, topic)
    for topic in topics:
        titles: dict[str, list[str]] = {}
        for title, said in by_title.items():
            if topic in said:
                titles.setdefault(said[topic], []).append(f"“{title}”")
        for sentence, own in titles.items():
            yield (
                sentence
                if len(own) == len(by_title)
                else f"For {in_a_list(own)}, {sentence[0].lower()}{sentence[1:]}"
            )


def methods_of(study: Study) -> Methods:
    if study.maps:
        raise InputError("Maps have no report. Their folder has notes on the run, and a table of totals.")
    by_title, unknown = dict[str, Sentences](), []
    made = study.overlay.results  # the analysis itself says how these differ
    for subject in (each for each in study.subjects if each.title not in made):
        if subject.experiment:
            by_title[subject.title] = of_experiment(subject.experiment)
        elif subject.result:
            by_title[subject.title] = of_scenario(subject.result(), subject)
        else:
            unknown.append(f"“{subject.title}”")
    sentences = [*_joined(by_title), *filter(None, [study.overlay.method])]
    for said in (of_model(result.scenario) for result in made.values()):
        sentences += [] if any(said["model"] == own["model"] for own in by_title.values()) else said.values()
    if any(each.statistics.n for course in study.courses for each in course.evaluations):
        sentences.append(
            "Each measurement was compared with the modelled value at the end of its month (December, if it "
            "had none), by the bias (modelled minus measured), root mean square error, modelling efficiency "
            "and R² {statistics}."
        )
    if by_title:
        sentences.append(
            f"The runs were made with RothC Desktop {__version__}, an independent implementation."
        )
    if unknown:
        sentences.append(f"How {in_a_list(unknown)} came about is not on record.")
    paragraph, cited = " ".join(sentences), []
    for key, reference in REFERENCES.items():
        if f"{{{key}}}" in paragraph:
            paragraph = paragraph.replace(f"{{{key}}}", f"({reference.in_text})")
            cited.append(reference.in_full)
    return Methods(paragraph, sorted(cited))
