"""Stations, observations and runs."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

_MEASURED = "o.speed, o.direction, o.gust, o.temperature, o.pressure, o.sea_level_pressure"


def upgrade() -> None:
    _tables()
    _views()


def _tables() -> None:
    op.create_table(
        "loads",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("sha256", sa.Text(), nullable=False),
        sa.Column("target", sa.Text(), nullable=False),
        sa.Column("reader", sa.Text(), nullable=False),
        sa.Column("options", sa.JSON(), nullable=False),
        sa.Column("content", sa.Text(), nullable=False),
        sa.Column("rows", sa.Integer(), nullable=False),
        sa.Column("bad_rows", sa.Integer(), nullable=False),
        sa.Column("loaded_at", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_loads")),
    )
    with op.batch_alter_table("loads", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_loads_sha256"), ["sha256"], unique=False)

    op.create_table(
        "marks",
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("value", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("name", name=op.f("pk_marks")),
    )
    op.create_table(
        "remembered_options",
        sa.Column("code", sa.Text(), nullable=False),
        sa.Column("options", sa.JSON(), nullable=False),
        sa.PrimaryKeyConstraint("code", name=op.f("pk_remembered_options")),
    )
    op.create_table(
        "runs",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("command", sa.Text(), nullable=False),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("version", sa.Text(), nullable=False),
        sa.Column("started_at", sa.DateTime(), nullable=False),
        sa.Column("finished_at", sa.DateTime(), nullable=True),
        sa.Column("error", sa.Text(), nullable=True),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_runs")),
    )
    op.create_table(
        "stations",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("code", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=True),
        sa.Column("site", sa.Text(), nullable=True),
        sa.Column("latitude", sa.Double(), nullable=True),
        sa.Column("longitude", sa.Double(), nullable=True),
        sa.Column("elevation", sa.Double(), nullable=True),
        sa.Column("height", sa.Double(), nullable=True),
        sa.Column("timezone", sa.Text(), nullable=False),
        sa.Column("seasons", sa.JSON(none_as_null=True), nullable=True),
        sa.Column("averaging", sa.Text(), nullable=True),
        sa.Column("credit", sa.Text(), nullable=True),
        sa.Column("typical_year", sa.Boolean(), nullable=False),
        sa.Column("class_width", sa.Double(), nullable=True),
        sa.Column("extremes_from", sa.Date(), nullable=True),
        sa.Column("extremes_to", sa.Date(), nullable=True),
        sa.Column("year_start_month", sa.Integer(), nullable=True),
        sa.Column("hub_height", sa.Double(), nullable=True),
        sa.Column("shear_exponent", sa.Double(), nullable=True),
        sa.Column("roughness_length", sa.Double(), nullable=True),
        sa.Column("watched", sa.Boolean(), nullable=True),
        sa.Column("checked_with", sa.Text(), nullable=True),
        sa.Column("first_hour", sa.Integer(), nullable=True),
        sa.Column("last_hour", sa.Integer(), nullable=True),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_stations")),
        sa.UniqueConstraint("code", name=op.f("uq_stations_code")),
    )
    op.create_table(
        "flag_overrides",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("station_id", sa.Integer(), nullable=False),
        sa.Column("action", sa.Text(), nullable=False),
        sa.Column("first_hour", sa.Integer(), nullable=True),
        sa.Column("last_hour", sa.Integer(), nullable=True),
        sa.Column("reason", sa.Text(), nullable=True),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        sa.ForeignKeyConstraint(
            ["station_id"], ["stations.id"], name=op.f("fk_flag_overrides_station_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_flag_overrides")),
    )
    with op.batch_alter_table("flag_overrides", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_flag_overrides_station_id"), ["station_id"], unique=False)

    op.create_table(
        "job_states",
        sa.Column("station_id", sa.Integer(), nullable=False),
        sa.Column("job", sa.Text(), nullable=False),
        sa.Column("stamp", sa.Text(), nullable=True),
        sa.Column("error", sa.Text(), nullable=True),
        sa.Column("updated_at", sa.DateTime(), nullable=False),
        sa.ForeignKeyConstraint(
            ["station_id"], ["stations.id"], name=op.f("fk_job_states_station_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("station_id", "job", name=op.f("pk_job_states")),
    )
    op.create_table(
        "observation_corrections",
        sa.Column("id", sa.BigInteger().with_variant(sa.Integer(), "sqlite"), nullable=False),
        sa.Column("station_id", sa.Integer(), nullable=False),
        sa.Column("hour", sa.Integer(), nullable=False),
        sa.Column("load_id", sa.Integer(), nullable=False),
        sa.Column("replaced_by", sa.Integer(), nullable=False),
        sa.Column("speed", sa.Double(), nullable=False),
        sa.Column("direction", sa.Double(), nullable=True),
        sa.Column("gust", sa.Double(), nullable=True),
        sa.Column("temperature", sa.Double(), nullable=True),
        sa.Column("pressure", sa.Double(), nullable=True),
        sa.Column("sea_level_pressure", sa.Double(), nullable=True),
        sa.ForeignKeyConstraint(["replaced_by"], ["loads.id"], name=op.f("fk_observation_corrections_replaced_by")),
        sa.ForeignKeyConstraint(
            ["station_id"],
            ["stations.id"],
            name=op.f("fk_observation_corrections_station_id"),
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_observation_corrections")),
    )
    with op.batch_alter_table("observation_corrections", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_observation_corrections_station_id"), ["station_id"], unique=False)

    op.create_table(
        "observations",
        sa.Column("station_id", sa.Integer(), nullable=False),
        sa.Column("hour", sa.Integer(), nullable=False),
        sa.Column("flag", sa.Text(), nullable=True),
        sa.Column("load_id", sa.Integer(), nullable=False),
        sa.Column("speed", sa.Double(), nullable=False),
        sa.Column("direction", sa.Double(), nullable=True),
        sa.Column("gust", sa.Double(), nullable=True),
        sa.Column("temperature", sa.Double(), nullable=True),
        sa.Column("pressure", sa.Double(), nullable=True),
        sa.Column("sea_level_pressure", sa.Double(), nullable=True),
        sa.ForeignKeyConstraint(
            ["station_id"], ["stations.id"], name=op.f("fk_observations_station_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("station_id", "hour", name=op.f("pk_observations")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "run_steps",
        sa.Column("id", sa.BigInteger().with_variant(sa.Integer(), "sqlite"), nullable=False),
        sa.Column("run_id", sa.Integer(), nullable=False),
        sa.Column("job", sa.Text(), nullable=False),
        sa.Column("subject", sa.Text(), nullable=False),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("seconds", sa.Double(), nullable=False),
        sa.Column("detail", sa.Text(), nullable=True),
        sa.Column("error", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(["run_id"], ["runs.id"], name=op.f("fk_run_steps_run_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_run_steps")),
    )
    with op.batch_alter_table("run_steps", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_run_steps_run_id"), ["run_id"], unique=False)

    op.create_table(
        "sample_blocks",
        sa.Column("station_id", sa.Integer(), nullable=False),
        sa.Column("block", sa.Integer(), nullable=False),
        sa.Column("packed", sa.LargeBinary(), nullable=False),
        sa.ForeignKeyConstraint(
            ["station_id"], ["stations.id"], name=op.f("fk_sample_blocks_station_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("station_id", "block", name=op.f("pk_sample_blocks")),
    )


def _time(hour: str) -> str:
    if op.get_context().dialect.name == "sqlite":
        return f"datetime(({hour}) * 3600, 'unixepoch')"
    return f"(timestamp '1970-01-01' + ({hour}) * interval '1 hour')"


def _views() -> None:
    op.execute(f"""
        CREATE VIEW hourly AS
        SELECT s.code AS station, {_time("o.hour")} AS time, o.speed, o.direction, o.gust, o.temperature,
               o.pressure, o.flag, o.sea_level_pressure, l.name AS file, o.load_id
        FROM observations o JOIN stations s ON s.id = o.station_id LEFT JOIN loads l ON l.id = o.load_id
    """)
    op.execute(f"""
        CREATE VIEW corrections AS
        SELECT s.code AS station, {_time("o.hour")} AS time, {_MEASURED},
               earlier.name AS file, later.name AS corrected_by, later.loaded_at AS corrected_at
        FROM observation_corrections o JOIN stations s ON s.id = o.station_id
        JOIN loads earlier ON earlier.id = o.load_id JOIN loads later ON later.id = o.replaced_by
    """)
    op.execute(f"""
        CREATE VIEW station_info AS
        SELECT code AS station, name, site, latitude, longitude, elevation, height, timezone, averaging,
               typical_year, {_time("first_hour")} AS first_time, {_time("last_hour")} AS last_time, credit
        FROM stations
    """)
    op.execute(f"""
        CREATE VIEW flag_decisions AS
        SELECT s.code AS station, o.action, {_time("o.first_hour")} AS first_time,
               {_time("o.last_hour")} AS last_time, o.reason, o.created_at
        FROM flag_overrides o JOIN stations s ON s.id = o.station_id
    """)
    op.execute("""
        CREATE VIEW loaded_files AS
        SELECT id AS load_id, name AS file, sha256, target AS station, reader, "rows" AS data_rows, bad_rows,
               loaded_at
        FROM loads
    """)
    op.execute("""
        CREATE VIEW run_history AS
        SELECT id AS run_id, command, status, started_at, finished_at, error, version FROM runs
    """)
    op.execute("""
        CREATE VIEW run_outcomes AS
        SELECT r.id AS run_id, r.started_at, t.job, s.code AS station, t.subject, t.status, t.seconds,
               t.detail, t.error
        FROM run_steps t JOIN runs r ON r.id = t.run_id LEFT JOIN stations s ON s.code = t.subject
    """)
