"""Period statistics and fits."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

_BIG_ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")

_FITS = """
    s.code AS station, p.period_kind, p.period, f.distribution, f.method, f.shape, f.scale, f.params,
    f.mean_speed, f.power_density, f.r2, f.rmse, f.relative_rmse, f.mape, f.mpe, f.ks, f.ks_pointwise, f.chi2,
    f.chi2_df, f.aic, f.bic, f.pde, f.shape_low, f.shape_high, f.scale_low, f.scale_high, f.eligible,
    f.recommended, f.best_weibull, f.reason, p.hours, p.coverage, p.calm_share, p.computed_at AS fitted_at, p.run_id
"""
_JOINED = "period_metrics p JOIN stations s ON s.id = p.station_id JOIN fits f ON f.period_id = p.id"


def upgrade() -> None:
    _tables()
    _views()


def _tables() -> None:
    op.create_table(
        "period_metrics",
        sa.Column("id", _BIG_ID, nullable=False),
        sa.Column("station_id", sa.Integer(), nullable=False),
        sa.Column("run_id", sa.Integer(), nullable=False),
        sa.Column("fingerprint", sa.Text(), nullable=False),
        sa.Column("computed_at", sa.DateTime(), nullable=False),
        sa.Column("superseded_at", sa.DateTime(), nullable=True),
        sa.Column("period_kind", sa.Text(), nullable=False),
        sa.Column("period", sa.Text(), nullable=False),
        sa.Column("first_hour", sa.Integer(), nullable=False),
        sa.Column("last_hour", sa.Integer(), nullable=False),
        sa.Column("hours", sa.Integer(), nullable=False),
        sa.Column("coverage", sa.Double(), nullable=False),
        sa.Column("calm_share", sa.Double(), nullable=False),
        sa.Column("mean_speed", sa.Double(), nullable=False),
        sa.Column("std_speed", sa.Double(), nullable=False),
        sa.Column("skewness", sa.Double(), nullable=True),
        sa.Column("kurtosis", sa.Double(), nullable=True),
        sa.Column("p05_speed", sa.Double(), nullable=False),
        sa.Column("p25_speed", sa.Double(), nullable=False),
        sa.Column("median_speed", sa.Double(), nullable=False),
        sa.Column("p75_speed", sa.Double(), nullable=False),
        sa.Column("p95_speed", sa.Double(), nullable=False),
        sa.Column("max_speed", sa.Double(), nullable=False),
        sa.Column("power_density", sa.Double(), nullable=False),
        sa.Column("air_density", sa.Double(), nullable=False),
        sa.Column("air_density_source", sa.Text(), nullable=False),
        sa.Column("site_power_density", sa.Double(), nullable=False),
        sa.Column("mean_speed_low", sa.Double(), nullable=True),
        sa.Column("mean_speed_high", sa.Double(), nullable=True),
        sa.Column("power_density_low", sa.Double(), nullable=True),
        sa.Column("power_density_high", sa.Double(), nullable=True),
        sa.Column("autocorrelation", sa.Double(), nullable=True),
        sa.Column("recording_step", sa.Double(), nullable=True),
        sa.Column("class_width", sa.Double(), nullable=True),
        sa.Column("class_edges", sa.Text(), nullable=True),
        sa.Column("class_hours", sa.Text(), nullable=True),
        sa.Column("reason", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(["run_id"], ["runs.id"], name=op.f("fk_period_metrics_run_id")),
        sa.ForeignKeyConstraint(
            ["station_id"], ["stations.id"], name=op.f("fk_period_metrics_station_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_period_metrics")),
    )
    current = sa.text("superseded_at IS NULL")
    op.create_index(
        "uq_period_metrics_current",
        "period_metrics",
        ["station_id", "period_kind", "period"],
        unique=True,
        sqlite_where=current,
        postgresql_where=current,
    )
    op.create_table(
        "fits",
        sa.Column("period_id", _BIG_ID, nullable=False),
        sa.Column("distribution", sa.Text(), nullable=False),
        sa.Column("method", sa.Text(), nullable=False),
        sa.Column("shape", sa.Double(), nullable=True),
        sa.Column("scale", sa.Double(), nullable=True),
        sa.Column("params", sa.Text(), nullable=True),
        sa.Column("mean_speed", sa.Double(), nullable=True),
        sa.Column("power_density", sa.Double(), nullable=True),
        sa.Column("r2", sa.Double(), nullable=True),
        sa.Column("rmse", sa.Double(), nullable=True),
        sa.Column("relative_rmse", sa.Double(), nullable=True),
        sa.Column("mape", sa.Double(), nullable=True),
        sa.Column("mpe", sa.Double(), nullable=True),
        sa.Column("ks", sa.Double(), nullable=True),
        sa.Column("ks_pointwise", sa.Double(), nullable=True),
        sa.Column("chi2", sa.Double(), nullable=True),
        sa.Column("chi2_df", sa.Integer(), nullable=True),
        sa.Column("aic", sa.Double(), nullable=True),
        sa.Column("bic", sa.Double(), nullable=True),
        sa.Column("pde", sa.Double(), nullable=True),
        sa.Column("shape_low", sa.Double(), nullable=True),
        sa.Column("shape_high", sa.Double(), nullable=True),
        sa.Column("scale_low", sa.Double(), nullable=True),
        sa.Column("scale_high", sa.Double(), nullable=True),
        sa.Column("eligible", sa.Boolean(), nullable=False),
        sa.Column("recommended", sa.Boolean(), nullable=False),
        sa.Column("best_weibull", sa.Boolean(), nullable=False),
        sa.Column("reason", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(
            ["period_id"], ["period_metrics.id"], name=op.f("fk_fits_period_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("period_id", "distribution", "method", name=op.f("pk_fits")),
        sqlite_with_rowid=False,
    )


def _time(hour: str) -> str:
    if op.get_context().dialect.name == "sqlite":
        return f"datetime({hour} * 3600, 'unixepoch')"
    return f"(timestamp '1970-01-01' + {hour} * interval '1 hour')"


def _views() -> None:
    op.execute(f"""
        CREATE VIEW period_stats AS
        SELECT s.code AS station, p.period_kind, p.period, p.hours, p.coverage, p.calm_share, p.mean_speed,
               p.std_speed, p.std_speed * p.std_speed AS variance, p.skewness, p.kurtosis, p.p05_speed, p.p25_speed,
               p.median_speed, p.p75_speed, p.p95_speed, p.max_speed, p.power_density, p.air_density,
               p.air_density_source, p.site_power_density, p.mean_speed_low, p.mean_speed_high,
               p.power_density_low, p.power_density_high, p.autocorrelation, p.recording_step, p.class_width,
               p.class_edges, p.class_hours, p.reason, {_time("p.first_hour")} AS first_time,
               {_time("p.last_hour")} AS last_time, p.computed_at, p.run_id
        FROM period_metrics p JOIN stations s ON s.id = p.station_id
        WHERE p.superseded_at IS NULL
    """)
    op.execute(f"CREATE VIEW current_fits AS SELECT {_FITS} FROM {_JOINED} WHERE p.superseded_at IS NULL")
    op.execute(f"CREATE VIEW fit_history AS SELECT {_FITS}, p.superseded_at FROM {_JOINED}")
