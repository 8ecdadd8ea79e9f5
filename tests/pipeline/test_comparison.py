import pytest
from hypothesis import given
from hypothesis import strategies as st

from windmaint.pipeline.comparison import agree, differences, rows_of


@given(st.floats(1e-2, 1e12), st.floats(-5e-7, 5e-7), st.floats(2e-6, 10))
def test_last_digits_agree_and_anything_more_does_not(value, noise, change):
    assert agree(str(value), str(value * (1 + noise)))
    assert not agree(str(value), str(value * (1 + change)))


@pytest.mark.parametrize(
    ("before", "now", "expected"),
    [
        ("", "0", False),
        ("1", "nan", False),
        ("1e-17", "-3e-16", True),
        ("2026-01-01", "2026-02-01", False),
        ("WT1000", "WT1001", False),
        ("saves 1.87 million", "saves 1.88 million", True),
        ("saves 1.87 million", "saves 1.89 million", False),
        ("saves 1.87 million", "loses 1.87 million", False),
        ("is -0.5 K", "is 0.5 K", False),
        ("in 2026, 12 of 16", "in 2026, 13 of 16", False),
    ],
)
def test_cells(before, now, expected):
    assert agree(before, now) == expected


def test_rows_are_matched_by_id_and_a_lost_row_or_column_is_named():
    before = rows_of("a.csv", b"id,x,y\na,1,2\nb,3,4\nc,5,6\n")
    now = rows_of("a.csv", b"id,x\r\nb,3\r\na,1\r\n")
    assert list(differences(before, now)) == [
        ("a", "y", "was 2, is absent"),
        ("b", "y", "was 4, is absent"),
        ("c", "", "is missing"),
    ]
