"""[schedule] and [workers] in windstore.toml."""

from pydantic import Field

from windstore.settings.section import Section


class ScheduleSettings(Section):
    timezone: str = Field(default="UTC", description="The zone of the times below")
    night: str = Field(default="0 2 * * *", description="When to run every job that has no time of its own, as in cron")
    ingest: str | None = Field(default=None, description="A time of its own for this job", examples=["15 * * * *"])
    refit: str | None = Field(default=None, examples=["0 3 * * *"])
    extremes: str | None = Field(default=None, examples=["0 4 * * sun"])
    energy: str | None = Field(default=None, examples=["0 4 * * sun"])
    report: str | None = Field(default=None, examples=["0 5 * * *"])
    send: str | None = Field(default=None, examples=["0 7 * * mon-fri"])
    stale_days: float = Field(default=3.0, gt=0, description="A fed station with no hour this recent is stale")


class WorkerSettings(Section):
    processes: int = Field(default=0, ge=0, description="Stations worked on at once; 0 for one per core")
    dask_scheduler: str | None = Field(
        default=None, description="Send the work to this Dask cluster instead", examples=["tcp://127.0.0.1:8786"]
    )
