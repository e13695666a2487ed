"""Which of a history's plots each soil core belongs to."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from ...inputs.experiment import Experiment
from ...inputs.measurements import Core, Names
from ...inputs.notices import Kind, Notice
from ...inputs.problems import InputError, listing, suggestion

#: In place of a plot, for cores that stand for the whole trial. No plot's name can be this.
WHOLE_TRIAL = "\n"
_MOST_NAMED = 40


@lru_cache(maxsize=4096)
def plot_key(name: str) -> str:
    """What spellings of one name share: "Plot 03", "3" and "3.0" are one plot."""
    words = re.sub(r"^(?:plot|field)(?![a-z])(?=.)", "", name.casefold().replace(",", "."))
    return re.sub(r"(?<![0-9.])0+(?=[0-9])|(?<=[0-9])\.0$", "", re.sub(r"[\s_]+", "", words))


def named_plots(name: str, treatments: Mapping[str, str]) -> list[str]:
    """The plot of that name or, if there is none, the plots of that treatment."""
    if name in treatments:
        return [name]
    for names in (dict(zip(treatments, treatments, strict=True)), treatments):
        if found := [plot for plot, own in names.items() if plot_key(own) == plot_key(name)]:
            return found
    known = list(dict.fromkeys([*treatments, *treatments.values()]))
    raise InputError(f'There is no plot or treatment "{name}". {suggestion(name, known)}')


class Matched(NamedTuple):
    #: Each has the name of the history's plot, or WHOLE_TRIAL.
    cores: list[Core]
    notices: list[Notice]


class _Finder:
    def __init__(self, plots: Collection[str], treatments: Mapping[str, str | None]) -> None:
        self._plots = plots
        self._by_key: dict[str, list[str]] = {}
        self._by_treatment: dict[str, list[str]] = {}
        for plot in plots:
            self._by_key.setdefault(plot_key(plot), []).append(plot)
            self._by_treatment.setdefault(plot_key(treatments[plot] or ""), []).append(plot)

    def plots_of(self, names: Names, *, is_only_plot: bool) -> list[str]:
        plot, treatment, replicate = names
        both_have_one_plot = len(self._plots) == 1 and is_only_plot
        both_name_it = (plot or treatment) and any(self._plots)
        if both_have_one_plot and not both_name_it:
            return list(self._plots)
        if not plot and not treatment:
            return [WHOLE_TRIAL]
        # One sheet may name a plot with its treatment or its subplots, and the other without.
        wholes = [plot.rsplit("/", count)[0] for count in (1, 2)]
        spellings = (plot, plot and f"{treatment}/{plot}", *wholes, treatment)
        for name in filter(None, dict.fromkeys(spellings)):
            for each in (f"{name}/{replicate}", name):
                if each in self._plots:
                    return [each]
                if len(found := self._by_key.get(plot_key(each), [])) == 1:
                    return found
        return [] if plot else self._by_treatment.get(plot_key(treatment), [])


def matched(experiment: Experiment, cores: Sequence[Core]) -> Matched:
    history, samples = experiment.history, experiment.samples
    finder = _Finder(history.plots, {plot: history.treatment(plot) for plot in history.plots})
    is_only_plot = len(samples.plots()) == 1
    found = {
        names: finder.plots_of(names, is_only_plot=is_only_plot)
        for names in dict.fromkeys(core.names for core in cores)
    }
    strangers = list(
        dict.fromkeys(names.plot or names.treatment for names, plots in found.items() if not plots)
    )
    if not any(found.values()):
        raise InputError(
            f"The two sheets name no plot alike. {history.name} has "
            f"{listing(filter(None, history.plots)) or 'no names'}; {samples.name} has "
            f"{listing(strangers)}. Say which column of each names the plot, or make the names agree."
        )
    notices = []
    if strangers:
        text = (
            f"{samples.name} has plots that {history.name} lacks, which are left out: "
            f"{listing(strangers, _MOST_NAMED)}."
        )
        notices.append(Kind.MISSING.warning(text, "plots_without_history"))
    sampled = {plot for plots in found.values() for plot in plots}
    if unsampled := [plot for plot in history.plots if plot not in sampled and plot]:
        text = (
            f"{history.name} has plots that {samples.name} lacks, so they run untested: "
            f"{listing(unsampled, _MOST_NAMED)}."
        )
        notices.append(Kind.MISSING.warning(text, "plots_without_samples"))
    if shared := [names.treatment for names, plots in found.items() if len(plots) > 1]:
        text = (
            f"{samples.name} names only the treatment for {listing(dict.fromkeys(shared))}. Those samples "
            "count for each of its plots, so n is too high, and such plots cannot validate one another."
        )
        notices.append(Kind.MISMATCH.warning(text, "shared_samples"))
    named = [
        core._replace(names=core.names._replace(plot=plot)) for core in cores for plot in found[core.names]
    ]
    return Matched(named, notices)
