"""Thresholds, return levels and the evidence for them."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"

_THRESHOLD = "verdict, threshold, hours_above, chauvenet_speed, chauvenet_hours_above, reason"
_LEVEL = (
    "variable, method, distribution, return_period, level, ci_low, ci_high, recommended, indicative, quantity, "
    "warnings, reason"
)
_FIT = (
    "variable, method, distribution, events, threshold, years, location, scale, shape, rate, tail_type, loglik, aic, "
    "rmse, r2, best, reason"
)


def upgrade() -> None:
    _results()
    _evidence()
    _views()


def _results() -> None:
    _result_table(
        "thresholds",
        (),
        *_optional(sa.Text(), "verdict"),
        *_optional(sa.Double(), "threshold", "chauvenet_speed"),
        *_optional(sa.Integer(), "hours_above", "chauvenet_hours_above"),
        *_required(sa.Text(), "reason"),
    )
    _result_table(
        "return_levels",
        ("variable", "method", "distribution", "return_period"),
        *_required(sa.Text(), "variable", "method", "distribution", "quantity"),
        *_required(sa.Integer(), "return_period"),
        *_optional(sa.Double(), "level", "ci_low", "ci_high"),
        *_required(sa.Boolean(), "recommended", "indicative"),
        *_optional(sa.Text(), "warnings", "reason"),
    )
    for table in ("thresholds", "return_levels"):
        op.create_index(f"ix_{table}_station_id", table, ["station_id"])
    op.create_table(
        "latest_extremes",
        *_required(sa.Integer(), "station_id", "revision"),
        *_required(sa.Text(), "fingerprint", "analysis"),
        sa.ForeignKeyConstraint(
            ["station_id"], ["stations.id"], name=op.f("fk_latest_extremes_station_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("station_id", name=op.f("pk_latest_extremes")),
    )


def _evidence() -> None:
    _result_table(
        "extreme_fits",
        ("variable", "method", "distribution"),
        *_required(sa.Text(), "variable", "method", "distribution"),
        *_required(sa.Integer(), "events"),
        *_optional(sa.Double(), "threshold", "years", "location", "scale", "shape", "rate"),
        *_optional(sa.Double(), "loglik", "aic", "rmse", "r2"),
        *_required(sa.Boolean(), "best"),
        *_optional(sa.Text(), "tail_type", "reason"),
    )
    _result_table(
        "annual_maxima",
        ("variable", "year"),
        *_required(sa.Text(), "variable"),
        *_required(sa.Integer(), "year", "hour"),
        *_required(sa.Double(), "value", "coverage"),
        *_required(sa.Boolean(), "used"),
        *_optional(sa.Text(), "reason"),
    )
    _result_table(
        "storms",
        ("variable", "hour"),
        *_required(sa.Text(), "variable"),
        *_required(sa.Integer(), "hour"),
        *_required(sa.Double(), "value", "speed"),
        *_optional(sa.Double(), "gust", "direction"),
    )
    _result_table(
        "record_steps",
        ("variable", "series", "year"),
        *_required(sa.Text(), "variable", "series"),
        *_required(sa.Integer(), "year"),
        *_required(sa.Double(), "level_before", "level_after", "p_value"),
    )
    _result_table("extreme_cautions", ("variable", "kind"), *_required(sa.Text(), "variable", "kind", "warning"))


def _views() -> None:
    for current, history, table, columns in (
        ("current_thresholds", "threshold_history", "thresholds", _THRESHOLD),
        ("current_return_levels", "return_level_history", "return_levels", _LEVEL),
        ("current_extreme_fits", "extreme_fit_history", "extreme_fits", _FIT),
    ):
        _view(current, table, f"{columns}, computed_at, run_id")
        _view(history, table, f"{columns}, computed_at, run_id, superseded_at", only_current=False)
    time = f"{_time('hour')} AS time"
    rank = "row_number() OVER (PARTITION BY s.code, variable ORDER BY value DESC, hour) AS rank"
    _view("largest_storms", "storms", f"variable, {rank}, {time}, value AS peak, speed, gust, direction")
    _view("current_annual_maxima", "annual_maxima", f"variable, year, {time}, value AS maximum, coverage, used, reason")
    _view(
        "current_steps",
        "record_steps",
        "variable, series, year, level_before, level_after, level_after / level_before - 1 AS change, p_value",
    )
    _view("current_extreme_warnings", "extreme_cautions", "variable, kind, warning")


def _view(name: str, table: str, columns: str, only_current: bool = True) -> None:
    op.execute(f"""
        CREATE VIEW {name} AS
        SELECT s.code AS station, {columns}
        FROM {table} r JOIN stations s ON s.id = r.station_id
        {"WHERE r.superseded_at IS NULL" if only_current else ""}
    """)


def _time(hour: str) -> str:
    if op.get_context().dialect.name == "sqlite":
        return f"datetime(({hour}) * 3600, 'unixepoch')"
    return f"(timestamp '1970-01-01' + ({hour}) * interval '1 hour')"


def _required(kind: sa.types.TypeEngine[Any], *names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind, nullable=False) for name in names]


def _optional(kind: sa.types.TypeEngine[Any], *names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind, nullable=True) for name in names]


def _result_table(table: str, key: tuple[str, ...], *columns: sa.Column[Any]) -> None:
    op.create_table(
        table,
        sa.Column("id", sa.BigInteger().with_variant(sa.Integer(), "sqlite"), nullable=False),
        *_required(sa.Integer(), "station_id", "run_id"),
        *_required(sa.Text(), "fingerprint"),
        *_required(sa.DateTime(), "computed_at"),
        *_optional(sa.DateTime(), "superseded_at"),
        *columns,
        sa.ForeignKeyConstraint(["run_id"], ["runs.id"], name=op.f(f"fk_{table}_run_id")),
        sa.ForeignKeyConstraint(
            ["station_id"], ["stations.id"], name=op.f(f"fk_{table}_station_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name=op.f(f"pk_{table}")),
    )
    current = sa.text("superseded_at IS NULL")
    op.create_index(
        f"uq_{table}_current", table, ["station_id", *key], unique=True, sqlite_where=current, postgresql_where=current
    )
