"""The commands that compute. Each imports what it needs itself, so that `--help` is instant."""

from pathlib import Path
from typing import Annotated, Any

import typer

from ringfence.cli.options import (
    Csv,
    File,
    Json,
    Key,
    Model,
    Outputs,
    Preset,
    Runs,
    ScenarioFile,
    Seed,
    Set,
    Sheet,
    TableFile,
    Url,
    Xlsx,
    app,
    form,
    names,
    run,
)
from ringfence.errors import InputError


@app.command()
def evaluate(
    file: File = None,
    scenario: ScenarioFile = None,
    preset: Preset = None,
    settings: Set = None,
    model: Model = None,
    url: Url = None,
    api_key: Key = None,
    as_json: Json = False,
) -> None:
    """Solve one scenario, or each of a file's `scenarios`."""
    from ringfence.cli import calls

    source = calls.Source(file, scenario, model, preset, settings)
    run(lambda: calls.call("evaluate", source, {}), url, api_key, form(as_json))


@app.command()
def simulate(
    file: File = None,
    runs: Runs = None,
    seed: Seed = None,
    edge_list: Annotated[Path | None, typer.Option(help="A graph, for the network model.")] = None,
    sheet: Sheet = None,
    scenario: ScenarioFile = None,
    preset: Preset = None,
    settings: Set = None,
    model: Model = None,
    url: Url = None,
    api_key: Key = None,
    as_json: Json = False,
) -> None:
    """Simulate a scenario, beside its theory."""
    from ringfence.cli import calls

    source = calls.Source(file, scenario, model, preset, settings)

    def options() -> dict[str, Any]:
        graph = edge_list and calls.graph_text(edge_list, sheet)
        return {"runs": runs, "seed": seed, "edge_list": graph}

    run(lambda: calls.call("simulate", source, options()), url, api_key, form(as_json))


@app.command()
def outbreak(
    file: File = None,
    runs: Runs = None,
    seed: Seed = None,
    scenario: ScenarioFile = None,
    preset: Preset = None,
    settings: Set = None,
    url: Url = None,
    api_key: Key = None,
    as_json: Json = False,
) -> None:
    """Simulate whole outbreaks: their chance of ending, their size, and the work."""
    from ringfence.cli import calls

    source = calls.Source(file, scenario, "general", preset, settings)
    options = {"runs": runs, "seed": seed}
    run(lambda: calls.call("outbreak", source, options), url, api_key, form(as_json))


@app.command()
def sweep(
    file: File = None,
    vary: Annotated[
        list[str] | None,
        typer.Option(
            metavar="PATH=VALUES", help="START:STOP:COUNT, or values with commas between."
        ),
    ] = None,
    outputs: Outputs = None,
    scenario: ScenarioFile = None,
    preset: Preset = None,
    settings: Set = None,
    model: Model = None,
    url: Url = None,
    api_key: Key = None,
    as_json: Json = False,
    as_csv: Csv = False,
    as_xlsx: Xlsx = False,
) -> None:
    """Evaluate a scenario over a grid."""
    from ringfence.cli import calls, flags

    source = calls.Source(file, scenario, model, preset, settings)

    def options() -> dict[str, Any]:
        return {"axes": vary and [flags.axis(text) for text in vary], "outputs": names(outputs)}

    run(
        lambda: calls.call("sweep", source, options()), url, api_key, form(as_json, as_csv, as_xlsx)
    )


@app.command()
def threshold(
    file: File = None,
    vary: Annotated[
        list[str] | None,
        typer.Option(
            metavar="PATH=LOWER:UPPER", help="A second --vary repeats the search at its values."
        ),
    ] = None,
    target: Annotated[float | None, typer.Option(help="Default: an R of 1.")] = None,
    scenario: ScenarioFile = None,
    preset: Preset = None,
    settings: Set = None,
    model: Model = None,
    url: Url = None,
    api_key: Key = None,
    as_json: Json = False,
) -> None:
    """Find the value of a parameter at which R crosses a target."""
    from ringfence.cli import calls, flags

    source = calls.Source(file, scenario, model, preset, settings)

    def options() -> dict[str, Any]:
        searched = flags.lever(vary[0]) if vary else {}
        if "values" in searched or len(vary or ()) > 2:
            raise InputError.at("", "give --vary PATH=LOWER:UPPER, and at most one more --vary")
        along = flags.axis(vary[1]) if vary and len(vary) > 1 else None
        return searched | {"target": target, "along": along}

    run(lambda: calls.call("threshold", source, options()), url, api_key, form(as_json))


@app.command()
def uncertainty(
    file: File = None,
    seed: Seed = None,
    scenario: ScenarioFile = None,
    preset: Preset = None,
    settings: Set = None,
    model: Model = None,
    url: Url = None,
    api_key: Key = None,
    as_json: Json = False,
) -> None:
    """Carry uncertain parameters, or a fit's draws, through to R."""
    from ringfence.cli import calls

    source = calls.Source(file, scenario, model, preset, settings)
    options = {"seed": seed}
    run(lambda: calls.call("uncertainty", source, options), url, api_key, form(as_json))


@app.command()
def compare(
    file: File = None,
    outputs: Outputs = None,
    scenario: ScenarioFile = None,
    preset: Preset = None,
    settings: Set = None,
    model: Model = None,
    url: Url = None,
    api_key: Key = None,
    as_json: Json = False,
    as_csv: Csv = False,
    as_xlsx: Xlsx = False,
) -> None:
    """Compare alternatives with the programme in force."""
    from ringfence.cli import calls

    source = calls.Source(file, scenario, model, preset, settings)
    options = {"outputs": names(outputs)}
    run(
        lambda: calls.call("compare", source, options), url, api_key, form(as_json, as_csv, as_xlsx)
    )


@app.command()
def optimise(
    file: File = None,
    vary: Annotated[
        list[str] | None,
        typer.Option(metavar="PATH=VALUES", help="LOWER:UPPER, or values with commas between."),
    ] = None,
    minimise: Annotated[
        str | None, typer.Option(help="An output. With --vary, the default is change.")
    ] = None,
    scenario: ScenarioFile = None,
    preset: Preset = None,
    settings: Set = None,
    model: Model = None,
    url: Url = None,
    api_key: Key = None,
    as_json: Json = False,
) -> None:
    """Find the cheapest, best or least changed programme within limits."""
    from ringfence.cli import calls, flags

    source = calls.Source(file, scenario, model, preset, settings)

    def options() -> dict[str, Any]:
        levers = [flags.lever(text) for text in vary or ()] or None
        return {"parameters": levers, "minimise": minimise or ("change" if vary else None)}

    run(lambda: calls.call("optimise", source, options()), url, api_key, form(as_json))


@app.command()
def batch(
    file: TableFile,
    model: Annotated[str, typer.Option(help="The model of every row.")] = "general",
    outputs: Outputs = None,
    encoding: Annotated[str | None, typer.Option(help="The file's, if it is a code page.")] = None,
    sheet: Sheet = None,
    carry: Annotated[
        list[str] | None, typer.Option(help="A heading of your own that looks like a parameter.")
    ] = None,
    row_names: Annotated[
        bool | None, typer.Option(help="Whether the first column only names the rows.")
    ] = None,
    settings: Set = None,
    url: Url = None,
    api_key: Key = None,
    as_json: Json = False,
    as_csv: Csv = False,
    as_xlsx: Xlsx = False,
) -> None:
    """Evaluate each row of a CSV or .xlsx file."""
    from ringfence.cli import calls

    query = {
        "model": model,
        "outputs": names(outputs),
        "sheet": sheet,
        "carry": carry,
        "row_names": row_names,
    }
    run(
        lambda: calls.batch(file, settings, encoding, query),
        url,
        api_key,
        form(as_json, as_csv, as_xlsx),
    )


@app.command()
def fit(
    file: TableFile,
    links: Annotated[Path | None, typer.Option(help="A table of infector and infectee.")] = None,
    column: Annotated[
        list[str] | None, typer.Option(metavar="ROLE=HEADING", help="If it is not recognised.")
    ] = None,
    date_order: Annotated[str | None, typer.Option(help="dmy or mdy, if it is unclear.")] = None,
    delimiter: Annotated[
        str | None, typer.Option(help="comma, semicolon, tab, bar or space.")
    ] = None,
    where: Annotated[
        list[str] | None, typer.Option(metavar="HEADING=VALUE", help="Read only such rows.")
    ] = None,
    as_of: Annotated[
        str | None, typer.Option(help="The list's last day. Default: its latest.")
    ] = None,
    outbreak_over: Annotated[
        bool, typer.Option("--outbreak-over", help="No more cases will come.")
    ] = False,
    anchor: Annotated[str | None, typer.Option(help="Plan from R now, or at the start.")] = None,
    since: Annotated[str | None, typer.Option(help="The day that today's programme began.")] = None,
    listed_fraction: Annotated[
        float | None, typer.Option(help="The share of the ill who are in the list.")
    ] = None,
    serial_interval: Annotated[
        str | None, typer.Option(metavar="MEAN,SD", help="In days, if there are no links.")
    ] = None,
    reporting_delay: Annotated[
        str | None, typer.Option(metavar="MEAN,SD", help="From onset to the list; or one number.")
    ] = None,
    missing_isolation: Annotated[str | None, typer.Option(help="never or unknown.")] = None,
    linked_fraction: Annotated[
        float | None, typer.Option(help="The share of links that are known.")
    ] = None,
    preset: Annotated[str | None, typer.Option(help="For what the data cannot give.")] = None,
    seed: Seed = None,
    sheet: Sheet = None,
    links_sheet: Annotated[
        str | None, typer.Option(help="The links' sheet, or '' for none.")
    ] = None,
    settings: Set = None,
    url: Url = None,
    api_key: Key = None,
    as_json: Json = False,
) -> None:
    """Fit R, a disease and today's programme to a line list or to counts.

    Save the result with --json > fit.json, and give that file to any other command.
    """
    from ringfence.cli import calls, flags

    source = calls.Source(file, preset=preset, settings=settings)

    def options() -> dict[str, Any]:
        chosen = (flags.split("--where", text, "district=North") for text in where or ())
        return {
            "date_order": date_order,
            "delimiter": delimiter,
            "where": dict(chosen) or None,
            "as_of": as_of,
            "outbreak_over": outbreak_over or None,
            "anchor": anchor,
            "since": since,
            "listed_fraction": listed_fraction,
            "disease.serial_interval": flags.days("--serial-interval", serial_interval),
            "reporting_delay": flags.days("--reporting-delay", reporting_delay),
            "missing_isolation": missing_isolation,
            "linked_fraction": linked_fraction,
            "seed": seed,
            "sheet": sheet,
            "links_sheet": links_sheet,
        }

    run(lambda: calls.fit(source, links, column or [], options()), url, api_key, form(as_json))
