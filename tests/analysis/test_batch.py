import csv
import io

import pytest

from harness.scenarios import EVERY_MODEL
from tests.support.checks import codes

CSV = {"headers": {"Content-Type": "text/csv"}}
CLEAN = """name,r0,testing_coverage.symptomatic,isolation_days
Zürich,2.5,0.35,
São Paulo,1.125,0.8,10
"""
SEMICOLONS = CLEAN.replace(",", ";").replace("2.5", "2,5").replace("0.", "0,").replace("1.1", "1,1")
SAVED = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "windows code page": CLEAN.replace("\n", "\r\n").encode("cp1252"),
    "utf-8 pasted into a code page": CLEAN.encode().replace("ã".encode(), b"\xe3"),
    "markdown fence": f"```\n{CLEAN}```\n",
    "old mac line ends": CLEAN.replace("\n", "\r"),
    "semicolons and decimal commas": SEMICOLONS,
    "excel's sep line": "sep=;\n" + SEMICOLONS,
    "quoted decimal commas": CLEAN.replace("0.35", '"0,35"')
    .replace("2.5", '"2,5"')
    .replace("0.8", '"0,8"')
    .replace("1.125", '"1,125"'),
    "percentages": CLEAN.replace("0.35", "35%").replace("0.8", "80\u00a0%"),
    "headings": CLEAN.replace(
        "name,r0,testing_coverage.symptomatic", " Name , R0,Testing coverage (symptomatic)"
    ),
    "title and empty rows": "Programmes, 2026,,\n,,,\n" + CLEAN.replace("\n", "\n\n,,,\n"),
    "trailing empty columns": CLEAN.replace("\n", ",,\n"),
    "r's write.csv": '"","name","r0","testing_coverage.symptomatic","isolation_days"\n'
    '"1","Zürich",2.5,0.35,NA\n"2","São Paulo",1.125,8e-01,10\n',
}


def batch(api, text, model="dqc"):
    return api.post(f"/v1/batch?model={model}", text, **CSV)


def test_each_row_is_a_scenario_and_empty_cells_are_defaults(api):
    result = batch(api, CLEAN)
    first = api.evaluate("dqc", {"testing_coverage": {"symptomatic": 0.35}})
    assert result["columns"]["name"] == ["Zürich", "São Paulo"]
    assert result["columns"]["r_effective"][0] == first["r_effective"]
    assert api.run("/v1/jobs/batch?model=dqc", CLEAN, **CSV) == result


@pytest.mark.parametrize("saved", SAVED)
def test_files_as_people_save_them(api, saved):
    assert batch(api, SAVED[saved])["columns"] == batch(api, CLEAN)["columns"]


def test_a_code_page_is_flagged_unless_declared(api):
    text = "name,r0\nŁódź,2\n".encode("cp1250")
    assert "encoding_assumed" in codes(batch(api, text))
    declared = api.post(
        "/v1/batch?model=dqc", text, headers={"Content-Type": "text/csv; charset=windows-1250"}
    )
    assert declared["columns"]["name"] == ["Łódź"]


def flat(node, path=""):
    if not isinstance(node, dict):
        return {path[1:]: node}
    return {p: v for key, inner in node.items() for p, v in flat(inner, f"{path}.{key}").items()}


@pytest.mark.parametrize("model", EVERY_MODEL)
def test_every_model_can_be_batched(api, model):
    cells = {"name": "one"} | flat(EVERY_MODEL[model])
    text = ",".join(cells) + "\n" + ",".join(map(str, cells.values()))
    assert batch(api, text, model)["columns"]["r_effective"] == [
        api.evaluate(model, EVERY_MODEL[model])["r_effective"]
    ]


def test_presets_settings_and_choices(api):
    places = ",".join(f"tracing.settings.{i}.{n}" for n in ("share", "coverage") for i in (0, 1))
    text = "disease.incubation_period.mean,disease.preset,testing.coverage,testing.delay.mean,"
    text += f"tracing.mode,{places}\n"
    found = batch(api, text + "3,SARS,1,2,One step,0.4,0.6,0.9,0.5\n", "general")
    scenario = {
        "disease": {
            "preset": "sars",
            "incubation_period": {"family": "lognormal", "mean": 3, "sd": 3.1},
        },
        "testing": {"coverage": 1, "delay": 2},
        "tracing": {"settings": [{"share": 0.4, "coverage": 0.9}, {"share": 0.6, "coverage": 0.5}]},
    }
    assert found["columns"]["r_effective"] == [api.evaluate("general", scenario)["r_effective"]]


@pytest.mark.parametrize(
    ("text", "row", "column", "advice"),
    [
        ("name,r0,household_fracton\na,2,0.5", 1, "household_fracton", "'household_fraction'"),
        ("r0,R0\n1,2", 1, "R0", "twice"),
        ("title\n\nr0,household_fraction\n2,0.5\n2,80", 5, "household_fraction", "write 0.8"),
        ("r0\ntwo", 2, "r0", "not a number"),
        ("r0\nNaN", 2, "r0", "not a number"),
        ("r0\n1e999", 2, "r0", "finite"),
        ('r0,name\n"1,250",a', 2, "r0", "1250 or 1,2500"),
        ("r0;isolation_days\n2,5;1.250", 2, "isolation_days", "1250 or 1.2500"),
        ("name,r0\na,2,5", 2, None, "decimal comma"),
        ('name,r0\n"a,2\nb,3\n', 2, None, "never closed"),
        ("r0,,name\n2,3,a", 2, None, "no heading"),
    ],
)
def test_what_is_wrong_or_ambiguous_is_located(api, text, row, column, advice):
    error = api.refusal("/v1/batch?model=dqc", text, **CSV)
    assert (error["row"], error.get("column")) == (row, column)
    assert advice in error["detail"]


@pytest.mark.parametrize(
    "content", [b"", b"r0\n", b"PK\x03\x04sheet", b"\xff\xfe\x00", bytes(range(256))]
)
def test_files_without_scenarios_are_refused(api, content):
    assert api.refusal("/v1/batch?model=dqc", content, **CSV)["detail"]


def test_names_stay_text_in_a_spreadsheet(api):
    names = ["=1+1", "+49", "-x", "@home", "plain"]
    text = "name,infectiousness.offset\n" + "".join(f"{name},-2\n" for name in names)
    assert batch(api, text)["columns"]["name"] == names
    answer = api.http.post("/v1/batch?model=dqc", content=text, headers={"Accept": "text/csv"})
    rows = list(csv.reader(io.StringIO(answer.text)))[1:]
    assert [row[0] for row in rows] == ["'=1+1", "'+49", "'-x", "'@home", "plain"]
    assert rows[0][1] == "-2.0"
