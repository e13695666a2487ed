"""A long list of sites is read in runs. That must give what reading it row by row gives."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rothc_core.formats.sites import SitesFile
from rothc_core.formats.tables import grid

ODD_LINES = [
    "",
    ",,",
    "North",
    "North,,",
    "# a remark,,",
    "Source: my notebook,,",
    "site,clay_percent,area_ha",
    "Total,20,5",
    "MEAN of fields,20,5",
    "North subtotal,20,5",
    "All fields,20,5",
    "Summer field,20,5",
    ",20,5",
    "short,20",
    "long,20,5,7",
    "typo,2x,5",
    " padded , 20 ,\t5",
    '"Hill, upper",20,5',
    '"two\nlines",20,5',
    '"stray,20,5',
    'six" pipe,20,5',
    "```,20,5",
    "'=1+1,20,5",
]


def read(path):
    file = SitesFile(path)
    blocks = list(file.blocks(8))
    rows = [
        row
        for block in blocks
        for row in zip(block.names, block.sites.clay_percent, block.area_ha, strict=True)
    ]
    return repr(rows), [failure for block in blocks for failure in block.failures], file.notices


@pytest.mark.parametrize("separator", [",", ";", "\t"])
@given(st.dictionaries(st.integers(3, 59), st.sampled_from(ODD_LINES), max_size=5))
def test_odd_lines_are_treated_alike_wherever_they_fall(tmp_path, separator, odd):
    lines = ["site,clay_percent,area_ha", *(odd.get(n, f"field {n},{10 + n},{1 + n}") for n in range(60))]
    (path := tmp_path / "s.csv").write_text("\n".join(lines).replace(",", separator))
    in_runs = read(path)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(grid, "split_all", lambda *_: None)
        assert read(path) == in_runs
    assert "('field 2', " in in_runs[0]
