"""Solve each instance that a reference CSV names, and print cost, reference, ratio, bound and time.

    python scripts/quality.py FOLDER REFERENCE.csv [--time-limit 10] [--column prototype]

The CSV's first column is an instance's path in FOLDER, with any suffix or none. The reference is the least
figure in the columns given, by default all that begin with "published", or else "prototype" or "reference".
Every plan passes the checker, since `solve` returns no other.
"""

import csv
from fnmatch import fnmatch
from pathlib import Path
from statistics import mean
from typing import Any

import click

import hangarplan
from hangarplan.errors import HangarplanError


def references(path: Path, columns: tuple[str, ...]) -> dict[str, float]:
    """The reference cost of each instance, by its path without a suffix."""
    with path.open(encoding="utf-8-sig", newline="") as file:
        header, *rows = [row for row in csv.reader(file) if row] or [[""]]
    usual = [name for name in header if name.startswith("published")]
    chosen = columns or usual or [name for name in header if name in ("prototype", "reference")]
    if not chosen or not set(chosen) <= set(header):
        raise click.UsageError(
            f"{path} has the columns {', '.join(header)}. Name the reference with --column."
        )
    costs = {}
    for number, row in enumerate(rows, 2):
        try:
            cost = min(
                float(cell) for name, cell in zip(header, row, strict=False) if name in chosen and cell
            )
        except ValueError:
            raise click.UsageError(
                f"{path}, row {number}: give a number under {' or '.join(chosen)}."
            ) from None
        costs[row[0].removesuffix(".csv").removesuffix(".yaml")] = cost
    return costs


@click.command(help=__doc__)
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("reference", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--column", "columns", multiple=True, help="A column of reference costs. May be repeated.")
@click.option("--only", default="*", help="A pattern for the instances to run, such as 'short-*'.")
@click.option("--time-limit", type=float, default=10.0, show_default=True)
@click.option("--method", type=click.Choice(["auto", "monolithic", "two-stage"]), default="auto")
@click.option("--seed", type=int, default=0)
def main(folder: Path, reference: Path, columns: tuple[str, ...], only: str, **settings: Any) -> None:
    costs = {name: cost for name, cost in references(reference, columns).items() if fnmatch(name, only)}
    if not costs:
        raise click.UsageError(f"No instance in {reference} matches {only}.")
    width = max(map(len, ("instance", *costs)))
    click.echo(f"{'instance':{width}} {'cost':>12} {'reference':>12}  ratio {'bound':>12}  gap % seconds")
    ratios, gaps, worse = [], [], 0
    for name, cost in costs.items():
        try:
            result = hangarplan.solve(hangarplan.load(folder / f"{name}.yaml"), **settings)
        except HangarplanError as error:
            raise click.ClickException(str(error)) from None
        plan = result.plan
        assert plan.cost
        ratios.append(plan.cost.total / cost if cost else float(plan.cost.total > 0) + 1)
        gaps.append(100 if plan.gap is None else 100 * plan.gap)
        worse += plan.cost.total > cost + 0.01
        bound = "" if plan.lower_bound is None else f"{plan.lower_bound:.0f}"
        figures = f"{plan.cost.total:12.0f} {cost:12.0f} {ratios[-1]:6.4f} {bound:>12} {gaps[-1]:6.2f}"
        click.echo(f"{name:{width}} {figures} {result.seconds:7.1f}")
        for text in result.warnings:
            click.echo(f"{name}: {text}", err=True)
    click.echo(
        f"Mean ratio {mean(ratios):.4f}, mean gap {mean(gaps):.2f} %, "
        f"{worse} of {len(costs)} above the reference."
    )


if __name__ == "__main__":
    main()
