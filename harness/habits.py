"""A clean line list, saved with a random mix of the habits that real ones have.

A table here is a list of columns, each with its heading first. No habit changes what it says.
"""

import csv
import datetime
import io

from harness.scenarios import ROOT
from harness.workbooks import workbook

ID, INFECTOR, ONSET, FIRST, LAST, ISOLATION, TRACED = range(7)
DATES = ONSET, FIRST, LAST, ISOLATION
HEADINGS = [
    "case_id|source_visualid|date_of_onset|date_of_infection|date_of_last_contact"
    "|isolation_startdate|was_contact",
    "uuid|sourceCase|symptoms.onsetDate|firstContactDate|lastContactDate|quarantineFrom|traced",
    "Record ID|Infected by|Date of symptom onset (dd/mm/yyyy)|Exposure (first)|Exposure (last)"
    "|Isolated from|Contact traced?",
    "case/case_id|case/contact_of|illness/date_onset|risk/first_exposure|risk/last_exposure"
    "|care/date_isolation|care/traced",
    "N° cas|Cas source|Date de début des symptômes|Début d'exposition|Date du dernier contact"
    "|Date d'isolement|Contact connu",
    "ID caso|Caso fuente|Fecha de inicio de síntomas|Inicio exposición|Fin exposición"
    "|Fecha de aislamiento|Rastreado",
    "Código do caso|Caso fonte|Data dos primeiros sintomas|Início da exposição"
    "|Data do último contato|Data de isolamento|Rastreado",
]


def clean():
    with (ROOT / "tests" / "cases" / "line_lists" / "base.csv").open() as file:
        table = [list(column) for column in zip(*csv.reader(file), strict=True)]
    for at in DATES:
        table[at][1:] = [cell and datetime.date.fromisoformat(cell) for cell in table[at][1:]]
    return table


def _add(table, heading, cell):
    table.append([heading, *map(cell, range(1, len(table[0])))])


def other_headings(table, rng):
    for column, heading in zip(table, rng.choice(HEADINGS).split("|"), strict=False):
        column[0] = heading


def numeric_ids(table, rng):
    spell = rng.choice(["{}", "{}.0", "case {}", "#{}"]).format
    table[ID][1:] = [str(int(cell[1:])) for cell in table[ID][1:]]
    table[INFECTOR][1:] = [cell and spell(int(cell[1:])) for cell in table[INFECTOR][1:]]


def release_dates(table, rng):
    heading = rng.choice(
        ["quarantineTo", "Isolation (end)", "Last day of isolation", "Fin isolement"]
    )
    _add(
        table,
        heading,
        lambda i: table[ISOLATION][i] and table[ISOLATION][i] + datetime.timedelta(10),
    )


def misleading_columns(table, rng):
    choices = {
        "index_case": lambda i: int(not table[INFECTOR][i]),
        "source": lambda i: rng.randint(1, 3),
        "_index": lambda i: len(table[0]) - i,
        "n": lambda i: i,
        "quarantined": lambda i: rng.randint(0, 1) if table[ISOLATION][i] else 0,
        "Onset (epi week)": lambda i: table[ONSET][i].isocalendar().week,
        "Days in isolation": lambda i: 14,
        "symptoms": lambda i: rng.choice(["fever", "cough, fever"]),
        "notes": lambda i: rng.choice(["", "exposure unclear, then isolated\nat home; symptoms"]),
    }
    for heading in rng.sample(list(choices), 3):
        _add(table, heading, choices[heading])


def discarded_cases(table, rng):
    _add(table, "classification", lambda i: "CONFIRMED")
    for number in range(900, 908):
        for column in table:
            column.append("")
        table[ID][-1], table[ONSET][-1] = str(number), datetime.date(2026, 2, 14)
        table[-1][-1] = rng.choice(["Not a case", "NOT_A_CASE_DISCARDED", "descartado", "NO_CASE"])


def repeated_forms(table, rng):
    for row in rng.sample(range(1, 31), 10):
        for at, column in enumerate(table):
            column.append(column[row] if at == ID else "")
    _add(table, "redcap_repeat_instrument", lambda i: "" if table[ONSET][i] else "lab")


def checkboxes(table, rng):
    yes, no = rng.choice([("Checked", "Unchecked"), ("1", "0"), ("x", ""), ("oui", "non")])
    table[TRACED][1:] = [{"yes": yes, "no": no}.get(cell, "") for cell in table[TRACED][1:]]


def _spelled(table, rng):
    """Gives whether the dates are now day numbers."""

    def since(*origin):
        return lambda day: str((day - datetime.date(*origin)).days)

    def half_swapped(day):
        return f"{day:%d/%m/%Y}" if day.day > 12 else day.replace(month=day.day, day=day.month)

    plain = [
        datetime.date.isoformat,
        lambda day: f"{day:%d %b %Y}",
        lambda day: f"{day - datetime.timedelta(1)}T23:00:00.000Z",
        lambda day: f"{day.year + 543}-{day:%m-%d}",
        since(1970, 1, 1),
        since(1904, 1, 1),
        since(1899, 12, 30),
    ]
    whole_table = [
        since(2025, 12, 20),
        half_swapped,
        lambda day: f"{day:%m/%d/%Y}",
        lambda day: f"{day:%d.%m}",
        lambda day: f"{day:%y%m%d}",
        lambda day: f"{day:%d%m%Y}",
    ]
    one, mixed = rng.choice(plain + whole_table), rng.random() < 0.3
    for at, column in enumerate(table):
        spell = rng.choice(plain) if mixed and at in DATES else plain[0] if mixed else one
        column[:] = [spell(cell) if isinstance(cell, datetime.date) else cell for cell in column]
    return not mixed and one is whole_table[0]


def _placeholders(table, rng, day_numbers):
    codes = ["-99", "999", "-9", "NA"] + ["9999-12-31", "1900-01-01", "00/00/0000"] * (
        not day_numbers
    )
    for at in rng.sample(DATES[1:], 2):
        code = rng.choice(codes)
        table[at][1:31] = [cell or code for cell in table[at][1:31]]


def saved(table, rng):
    """The file's bytes, and the habits that it has."""
    habits = other_headings, numeric_ids, release_dates, misleading_columns, checkboxes
    used = [habit for habit in (*habits, discarded_cases, repeated_forms) if rng.random() < 0.4]
    for habit in used:
        habit(table, rng)
    day_numbers = _spelled(table, rng)
    if rng.random() < 0.4:
        _placeholders(table, rng, day_numbers)
    rng.shuffle(table)
    rows = [list(row) for row in zip(*table, strict=True)]
    rows[1:1] = [["#tag"] * len(table)] * (rng.random() < 0.2)
    rows[:0] = [["Line list of cases"], []] * (rng.random() < 0.2)
    names = [habit.__name__ for habit in used]
    if rng.random() < 0.1:
        return workbook({"Read me": [["Draft"]], "Cases": rows}), names
    out = io.StringIO()
    csv.writer(out, delimiter=rng.choice(",;\t")).writerows(rows)
    return out.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"])), names
