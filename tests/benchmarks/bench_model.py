"""Single runs, the inverse modes, a fit and Monte Carlo."""

from measure import plain_run, report, seconds

import rothc_core as rc
from support import MODELS, management, sample, weather


def main():
    hoosfield = sample("hoosfield_unmanured")
    assert abs(plain_run(hoosfield) - rc.run(hoosfield).monthly["total_t_ha"].iloc[-1]) < 1e-8
    ours, plain = seconds(lambda: rc.run(hoosfield), 50), seconds(lambda: plain_run(hoosfield), 3)
    report(
        "Hoosfield: equilibrium and 149 years, monthly, radiocarbon", f"{1000 * ours:.1f} ms", "at most 10 ms"
    )
    report("  times faster than the plain loop with its spin-up", f"{plain / ours:.0f}", "at least 30")
    site, land, measured = weather(), management(), rc.read_measurements(hoosfield.measured)
    for name, work, target in [
        ("Inverse, total carbon", lambda: rc.inverse(site, land, total_t_ha=33.8, year=1975), 20),
        (
            "Inverse, with radiocarbon",
            lambda: rc.inverse(site, land, total_t_ha=40.749, delta14c_permil=2.75, year=1975),
            20,
        ),
        ("Fit of plant input", lambda: rc.fit(hoosfield, measured), 200),
        ("Fit of plant input and starting carbon", lambda: rc.fit(hoosfield, measured, start=True), 200),
        ("1,000 Monte Carlo runs", lambda: rc.uncertainty(hoosfield), 1000),
        *(
            (f"Hoosfield under {model}", lambda m=model: rc.run(hoosfield.with_model(m)), None)
            for model in MODELS[1:]
        ),
    ]:
        took = seconds(work, 7)
        report(
            name,
            f"{1000 * took:.1f} ms",
            f"{took / ours:.1f} runs" + (f"; at most {target} ms" if target else ""),
        )
