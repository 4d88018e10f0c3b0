import base64
import datetime

import pytest

from harness.line_lists import as_text
from harness.workbooks import workbook
from ringfence.files import line_lists
from ringfence_schemas.fitting import FitRequest
from tests.support.in_process import first_error

HEADER = "id,infector,onset,exposure_start,exposure_end,isolation,traced"
BODY = """
a,,2026-03-14,2026-03-08,2026-03-10,2026-03-17,no
b,a,2026-03-22,2026-03-15,2026-03-16,2026-03-20,yes
c,a,2026-03-25,,,,no
"""
FIELDS = "onset", "exposure_start", "exposure_end", "isolation", "traced", "infector"


def read(**request):
    return line_lists.read(FitRequest(**request))


def content(**request):
    return read(**request).model_dump(include=set(FIELDS))


def left_out(lines, table=0):
    return {" ".join(r.reason.split()[:5]): r.rows for r in lines.readings[table].rows_left_out}


def encoded(data):
    return base64.b64encode(data).decode()


def test_days_count_from_the_earliest_date():
    assert content(cases=HEADER + BODY) == {
        "onset": [6, 14, 17],
        "exposure_start": [0, 7, None],
        "exposure_end": [2, 8, None],
        "isolation": [9, 12, None],
        "traced": [False, True, False],
        "infector": [None, 0, 0],
    }


@pytest.mark.parametrize(
    "header",
    [
        "case_id,source_visualid,date_of_onset,date_of_infection,date_of_last_contact,"
        "isolation_startdate,was_contact",
        "id,from,dt_onset,dt_start_exp,dt_end_exp,dt_isolation,traced",
        "Case ID,Infected by,Date of symptom onset (yyyy-mm-dd),Start date of exposure,"
        "End date of exposure,Isolated,Contact traced?",
        "CASEID,INFECTOR.ID,ONSETDATE,FIRSTEXPOSURE,LASTEXPOSURE,QUARANTINEDATE,WASTRACED",
    ],
)
def test_other_headings(header):
    assert content(cases=header + BODY) == content(cases=HEADER + BODY)


def test_headings_that_are_not_recognised_can_be_named():
    text = HEADER.replace("onset", "Début") + BODY
    error = first_error(read, cases=text.replace("infector", "x"))
    assert (error["pointer"], "'Début'" in error["detail"]) == ("/columns/onset", True)
    assert content(cases=text, columns={"onset": "Début"}) == content(cases=HEADER + BODY)
    assert (
        "nearest is 'Début'" in first_error(read, cases=text, columns={"onset": "Debut"})["detail"]
    )
    without = read(cases=text, columns={"onset": "Début", "isolation": ""})
    assert "isolation" not in without.readings[0].roles


def test_two_columns_for_one_role_are_refused():
    error = first_error(read, cases="onset,date_onset\n1,2\n")
    assert error["pointer"] == "/columns/onset"


def test_a_day_of_infection_alone_is_a_window_of_one_day():
    found = content(cases="date_of_infection,onset\n0,5\n")
    assert (found["exposure_start"], found["exposure_end"]) == ([0], [0])


def test_the_earlier_of_quarantine_and_isolation_counts():
    assert read(cases="onset,quarantined,isolated\n0,3,2\n0,,4\n").isolation == [2, 4]


def test_a_yes_or_no_column_is_not_taken_for_dates():
    lines = read(cases="onset,isolated\n0,Y\n1,Y\n2,N\n")
    assert (lines.has("isolation"), lines.warnings[0].code) == (False, "column_not_used")


def test_a_table_of_links_gives_what_a_column_of_infectors_does():
    cases = (HEADER + BODY).replace("infector", "x")
    lines = read(cases=cases, links="id,from,to\n1,a,b\n2,a,c\n3,a,healthy\n")
    assert lines.infector == [None, 0, 0]
    assert left_out(lines, 1) == {"its infectee is not among": [4]}


def test_a_workbook_may_hold_both_tables_and_real_dates():
    day = datetime.datetime(2026, 3, 1)
    sheets = {
        "Notes": [["Made on a Tuesday"]],
        "Contacts": [["source_visualid", "target_visualid"], [1, 2]],
        "Cases": [["Line list"], ["case_id", "date_of_onset"], [1, day], [2, 46091]],
    }
    lines = read(cases_file=encoded(workbook(sheets)))
    assert (lines.onset, lines.infector) == ([0, 9], [None, 0])
    assert [(r.sheet, r.table) for r in lines.readings] == [
        ("Cases", "cases"),
        ("Contacts", "links"),
    ]
    twice = encoded(workbook(sheets | {"Old": sheets["Cases"]}))
    assert "set `sheet`" in first_error(read, cases_file=twice)["detail"]
    assert read(cases_file=twice, sheet="Old").readings[0].sheet == "Old"


@pytest.mark.parametrize("encoding", ["utf-16", "utf-8-sig", "cp1252"])
def test_a_file_in_any_encoding(encoding):
    text = (HEADER + BODY).replace(",", ";").replace("\na;", "\né;").replace(";a;", ";é;")
    assert content(cases_file=encoded(text.encode(encoding))) == content(cases=HEADER + BODY)


def test_pairs_alone_become_cases():
    lines = read(
        links="infector,infectee,infector_onset,infectee_onset\na,b,0,5\na,c,0,7\nb,d,5,9\n"
    )
    assert (lines.onset, lines.infector) == ([5, 7, 9, 0], [3, 3, 0, None])
    assert (lines.pairs_only, lines.counted) == (True, True)
    anonymous = read(cases="infector_onset,infectee_onset\n0,5\n0,7\n")
    assert (anonymous.infector, anonymous.counted) == ([2, 3, None, None], False)


def test_every_trap_is_counted_with_its_row():
    rows = [
        ("1", "", "0"),
        ("2", "#1", "4"),
        ("3", "1.0", "5"),
        ("4", "2;3", "9"),
        ("5", "99", "9"),
        ("6", "unknown", "NA"),
        ("7", "8", "3"),
        ("8", "7", "3"),
        ("9", "9", "3"),
        ("2", "1", "4"),
        ("3", "1", "6"),
        ("10", "1", "soon"),
        ("11", "1", "31"),
        ("12", "11", "29"),
        ("", "1", ""),
    ]
    text = as_text([dict(zip(("id", "infector", "onset"), row, strict=True)) for row in rows])
    lines = read(cases=text + "13,1,4,5\nTotal,,15\n", as_of=30)
    assert left_out(lines) == {
        "it has several infectors, so": [5],
        "its infector is not among": [6],
        "its link is part of": [8, 9],
        "it names itself as its": [10],
        "it repeats an earlier row's": [11],
        "it contradicts an earlier row": [12],
        "its onset is not a": [13],
        "it fell ill after as_of": [14],
        "its infector fell ill after": [15],
        "it has no id": [16],
        "it has more cells than": [17],
        "the header again, or a": [18],
    }
    assert lines.infector == [None, 0, 0, *[None] * 6, 0, None]
    assert (lines.onset[2], lines.unclear_links) == (None, 3)


def test_as_of_is_read_as_the_table_is():
    text = "onset\n14/03/2026\n02/04/2026\n"
    assert (
        read(cases=text, as_of="01/04/2026").as_of
        == read(cases=text, as_of="2026-04-01").as_of
        == 18
    )
    assert first_error(read, cases=text, as_of=18)["pointer"] == "/as_of"
    assert first_error(read, cases=text, as_of="2025-01-01")["pointer"] == "/as_of"
