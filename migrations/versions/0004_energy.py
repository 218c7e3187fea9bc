"""Wind climate, turbines and yield."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"

_BIG_ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")
_RESULTS = "energy_results r JOIN stations s ON s.id = r.station_id"
_CURRENT = "WHERE r.superseded_at IS NULL"


def upgrade() -> None:
    _turbines()
    _results()
    _parts()
    _views()


def _required(kind: Any, names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind, nullable=False) for name in names.split()]


def _optional(kind: Any, names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind) for name in names.split()]


def _owned_by(table: str, column: str, owner: str) -> sa.ForeignKeyConstraint:
    return sa.ForeignKeyConstraint([column], [f"{owner}.id"], name=op.f(f"fk_{table}_{column}"), ondelete="CASCADE")


def _turbines() -> None:
    op.create_table(
        "turbines",
        *_required(sa.Integer, "id"),
        *_required(sa.Text, "name"),
        *_required(sa.JSON, "speeds powers"),
        *_required(sa.Double, "rated_power cut_out curve_density"),
        *_optional(sa.Double, "hub_height"),
        *_required(sa.Boolean, "all_stations"),
        *_required(sa.DateTime, "created_at"),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_turbines")),
        sa.UniqueConstraint("name", name=op.f("uq_turbines_name")),
    )
    op.create_table(
        "turbine_stations",
        *_required(sa.Integer, "turbine_id station_id"),
        _owned_by("turbine_stations", "turbine_id", "turbines"),
        _owned_by("turbine_stations", "station_id", "stations"),
        sa.PrimaryKeyConstraint("turbine_id", "station_id", name=op.f("pk_turbine_stations")),
    )


def _results() -> None:
    op.create_table(
        "energy_results",
        *_required(_BIG_ID, "id"),
        *_required(sa.Integer, "station_id run_id hours months"),
        *_required(sa.Text, "fingerprint"),
        *_required(sa.DateTime, "computed_at"),
        *_optional(sa.DateTime, "superseded_at"),
        *_optional(sa.Double, "mean_of_monthly_means calm_share air_density power_density site_power_density"),
        *_optional(sa.Double, "prevailing_direction energy_direction height shear_exponent roughness_length"),
        *_optional(sa.Double, "hub_height hub_speed hub_power_density wind_class_height"),
        *_optional(sa.Integer, "shear_hours wind_class"),
        *_optional(sa.Text, "density_source shear_source reason direction_reason hub_reason wind_class_reason notes"),
        _owned_by("energy_results", "station_id", "stations"),
        sa.ForeignKeyConstraint(["run_id"], ["runs.id"], name=op.f("fk_energy_results_run_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_energy_results")),
    )
    current = sa.text("superseded_at IS NULL")
    op.create_index(
        "uq_energy_results_current",
        "energy_results",
        ["station_id"],
        unique=True,
        sqlite_where=current,
        postgresql_where=current,
    )


def _part(table: str, key: list[sa.Column[Any]], *columns: sa.Column[Any]) -> None:
    op.create_table(
        table,
        *_required(_BIG_ID, "result_id"),
        *key,
        *columns,
        _owned_by(table, "result_id", "energy_results"),
        sa.PrimaryKeyConstraint("result_id", *(column.name for column in key), name=op.f(f"pk_{table}")),
    )


def _parts() -> None:
    _part(
        "energy_sectors",
        _required(sa.Double, "direction"),
        *_required(sa.Double, "frequency energy_share"),
        *_optional(sa.Double, "mean_speed power_density shape scale"),
        *_optional(sa.Text, "reason"),
    )
    _part(
        "energy_yields",
        _required(sa.Text, "turbine"),
        *_required(sa.Double, "rated_power hub_height cut_in cut_out"),
        *_optional(sa.Double, "hub_speed annual_energy capacity_factor operating_hours"),
        *_optional(sa.Double, "fitted_energy shape scale p50 p90"),
        *_required(sa.Integer, "years"),
        *_optional(sa.Text, "reason note fit_reason p90_reason"),
    )
    _part(
        "energy_years",
        [*_required(sa.Text, "turbine"), *_required(sa.Integer, "year")],
        *_required(sa.Double, "energy"),
    )
    _part(
        "rose_cells",
        _required(sa.Double, "direction speed_from"),
        *_optional(sa.Double, "speed_to"),
        *_required(sa.Double, "frequency"),
    )
    _part("daily_cycle_cells", _required(sa.Integer, "month hour"), *_required(sa.Double, "mean_speed"))


def _select(columns: str, part: str | None = None) -> str:
    join = f" JOIN {part} p ON p.result_id = r.id" if part else ""
    return f"SELECT s.code AS station, {columns} FROM {_RESULTS}{join}"


def _with_history(current: str, history: str, columns: str, part: str | None = None) -> None:
    columns += ", r.computed_at, r.run_id"
    op.execute(f"CREATE VIEW {current} AS {_select(columns, part)} {_CURRENT}")
    op.execute(f"CREATE VIEW {history} AS {_select(f'{columns}, r.superseded_at', part)}")


def _views() -> None:
    _with_history(
        "current_energy",
        "energy_history",
        """r.hours, r.months, r.mean_of_monthly_means, r.calm_share, r.air_density, r.density_source,
           r.power_density, r.site_power_density, r.prevailing_direction, r.energy_direction, r.height,
           r.shear_exponent, r.roughness_length, r.shear_source, r.shear_hours, r.hub_height, r.hub_speed,
           r.hub_power_density, r.wind_class, r.wind_class_height, r.reason, r.direction_reason, r.hub_reason,
           r.wind_class_reason, r.notes""",
    )
    _with_history(
        "current_sectors",
        "sector_history",
        "p.direction, p.frequency, p.mean_speed, p.power_density, p.energy_share, p.shape, p.scale, p.reason",
        "energy_sectors",
    )
    _with_history(
        "current_yields",
        "yield_history",
        """p.turbine, p.rated_power, p.hub_height, p.cut_in, p.cut_out, p.hub_speed, p.annual_energy,
           p.capacity_factor, p.operating_hours, p.fitted_energy, p.shape, p.scale, p.p50, p.p90, p.years,
           p.reason, p.fit_reason, p.p90_reason, p.note""",
        "energy_yields",
    )
    for view, columns, part in (
        ("yearly_yields", "p.turbine, p.year, p.energy", "energy_years"),
        ("wind_rose", "p.direction, p.speed_from, p.speed_to, p.frequency", "rose_cells"),
        ("daily_cycle", "NULLIF(p.month, 0) AS month, p.hour, p.mean_speed", "daily_cycle_cells"),
    ):
        op.execute(f"CREATE VIEW {view} AS {_select(columns, part)} {_CURRENT}")
