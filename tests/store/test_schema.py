import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import inspect, text

from tests.homes import query
from windstore.store import schema
from windstore.store.models import metadata


def test_models_and_migrations_agree(any_home):
    with any_home.database.read() as session:
        assert compare_metadata(MigrationContext.configure(session.connection()), metadata()) == []


def test_listed_revisions_are_alembics():
    scripts = ScriptDirectory.from_config(schema.alembic_config())
    assert tuple(script.revision for script in scripts.walk_revisions())[::-1] == schema.REVISIONS


def test_views_have_the_same_columns_on_both_databases(home, postgres_home):
    def views(of):
        inspector = inspect(of.database.engine)
        return {view: [c["name"] for c in inspector.get_columns(view)] for view in inspector.get_view_names()}

    assert views(home) == views(postgres_home)
    assert "hourly" in views(home)


@pytest.mark.parametrize(("pragma", "value"), [("journal_mode", "wal"), ("foreign_keys", 1), ("busy_timeout", 600_000)])
def test_sqlite_is_set_up_for_sharing(home, pragma, value):
    assert query(home, f"PRAGMA {pragma}") == [(value,)]


def test_a_database_from_a_newer_release_is_refused(any_home, cli):
    with any_home.database.write() as session:
        session.execute(text("UPDATE alembic_version SET version_num = '9000'"))
    assert "newer release" in cli("init", status=1).err
