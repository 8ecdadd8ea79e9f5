"""``windmaint plan``."""

from datetime import datetime
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from windmaint.cli.common import (
    DAY,
    Columns,
    DateOrder,
    Decimal,
    Encoding,
    Json,
    Out,
    Sheet,
    deliver,
    one_message,
    reading,
)


def plan(
    components: Annotated[Path, Argument(help="Each part's lifetime and costs.")],
    years: Annotated[float, Option(help="The horizon.")],
    visit_cost: Annotated[float, Option(help="Of bringing a crew, planned or called out.")],
    step_months: Annotated[int, Option(help="Between candidate dates.")] = 3,
    turbines: Annotated[int | None, Option(min=1, help="Plan this many alike turbines.")] = None,
    compare: Annotated[Path | None, Option(metavar="SCHEDULE", help="Price this one too.")] = None,
    start: Annotated[datetime | None, Option(help="The date of year 0.", **DAY)] = None,
    months: Annotated[str, Option(metavar="4,5,6", help="Visit only in these months.")] = "",
    as_json: Json = False,
    out: Out = None,
    column: Columns = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
    sheet: Sheet = None,
    date_order: DateOrder = None,
    discount_rate: Annotated[float, Option(help="A year, such as 0.06.")] = 0.0,
    turbine_cost: Annotated[float, Option(help="For each turbine that is worked on.")] = 0.0,
    crane_mobilisation: Annotated[
        float, Option(help="Once for all the parts with a crane_cost.")
    ] = 0.0,
    weather: Annotated[
        Path | None, Option(metavar="FILE", help="A year or more of wind, and waves offshore.")
    ] = None,
    power_curve: Annotated[
        Path | None, Option(metavar="FILE", help="With --weather: kW at each wind speed.")
    ] = None,
    price: Annotated[
        float | None, Option(metavar="PER_MWH", help="With --weather: of lost energy.")
    ] = None,
    standby_cost: Annotated[
        float, Option(metavar="PER_DAY", help="While a job waits for the weather.")
    ] = 0.0,
    gap: Annotated[
        float | None, Option(help="Stop within this share of the best plan, such as 0.01.")
    ] = None,
    policy: Annotated[
        bool, Option("--policy", help="Also find a rule for the day that something fails.")
    ] = False,
    policy_effort: Annotated[float, Option(help="Scales the work of --policy.")] = 1.0,
    seed: Annotated[int, Option(min=0, help="Of the percentiles, the range and the policy.")] = 0,
) -> None:
    """Find the cheapest replacement schedule, with a proven lower bound."""
    from windmaint.farm.planning import run
    from windmaint.farm.planning.options import Planning

    with one_message():
        # Checked here as well, so that a message names the flag.
        terms = Planning.model_validate(
            {
                "years": years,
                "visit_cost": visit_cost,
                "turbine_cost": turbine_cost,
                "crane_mobilisation": crane_mobilisation,
                "discount_rate": discount_rate,
                "price": price or 0.0,
                "standby_cost": standby_cost,
                "step_months": step_months,
                "start": start,
                "months": months.replace(",", " ").split(),
                "turbines": turbines,
                "gap": gap,
                "policy": policy,
                "policy_effort": policy_effort,
            }
        )
        options = reading(
            column,
            run.COLUMNS,
            decimal=decimal,
            date_order=date_order,
            encoding=encoding,
            sheet=sheet,
        )
        files = {"compare": compare, "weather": weather, "power_curve": power_curve}
        keywords = dict(terms)
        keywords.update(files, price=price, seed=seed)
        result = run.plan(components, **keywords, columns=options.columns, options=options)
        deliver("plan", result, as_json, out, [components, *files.values()])
