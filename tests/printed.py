"""Measuring what is on a PDF's page, with a reader that had no part in making it."""

import re
from dataclasses import replace
from itertools import combinations

import pypdfium2
from pypdfium2.raw import FPDF_PAGEOBJ_TEXT

import rothc_core as rc
from rothc_core.analysis.study import Study, subject_of_result
from support import BARLEY, management, scenario

LONG = "Continuous winter wheat with straw incorporated and farmyard manure, block {} (north-east)"


def study_of_names(names, years=30, items=("total_t_ha",), model="rothc"):
    """A run for each name, with more plant input than the one before, and three measurements."""
    subjects = []
    for number, name in enumerate(names, 1):
        made = scenario(years, later=management(BARLEY).scaled(0.5 + 0.2 * number), description=name)
        result = rc.run(
            made if model == "rothc" else replace(made.with_model(model), start=rc.SplitTotal(total_t_ha=34))
        )
        points = [
            rc.Measurement(
                year=1851 + n,
                total_t_ha=result.yearly["total_t_ha"][n] + miss,
                total_error_t_ha=1,
                delta14c_permil=-80 + n,
            )
            for n, miss in ((2, 1), (years // 2, -2), (years, 3))
        ]
        subjects.append(subject_of_result(result, str(number), rc.Measurements(points=points), items))
    return Study(subjects)


def text_boxes(page):
    """(left, top, right, bottom) of each piece of text, from the page's top left."""
    bounds = (each.get_bounds() for each in page.get_objects([FPDF_PAGEOBJ_TEXT]))
    height = page.get_height()
    return [
        (left, height - top, right, height - bottom) for left, bottom, right, top in bounds if right > left
    ]


def overlap(first, second, slack=0.4):
    across, down = (min(first[n + 2], second[n + 2]) - max(first[n], second[n]) for n in (0, 1))
    return across > slack and down > slack


def faults(page):
    """Text that leaves the page, and text that covers other text."""
    boxes, (width, height) = text_boxes(page), page.get_size()
    outside = [box for box in boxes if min(box) < 0 or box[2] > width or box[3] > height]
    return outside + [pair for pair in combinations(boxes, 2) if overlap(*pair)]


def squeezed(text):
    """Without its spaces, and the hyphens that a reader takes for breaks."""
    return re.sub(r"[\s\ufffe\x02-]", "", text)


def words_of(source, pages=None):
    with pypdfium2.PdfDocument(source) as document:
        return squeezed("".join(page.get_textpage().get_text_range() for page in list(document)[:pages]))


def lacking(source, *phrases, pages=None):
    """Those of the phrases that are missing; so none, if it says them all."""
    text = words_of(source, pages)
    return [phrase for phrase in phrases if squeezed(phrase) not in text]
