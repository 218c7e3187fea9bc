"""The record of loaded files, and the reading options remembered from them."""

from sqlalchemy import select
from sqlalchemy.orm import Session

from windstore.store.models.observations import Load
from windstore.store.models.stations import RememberedOptions


def loads_of(session: Session, sha256: str, code: str) -> list[Load]:
    """Each time that a file was loaded into a station, oldest first."""
    return list(session.scalars(select(Load).where(Load.sha256 == sha256, Load.target == code).order_by(Load.id)))


def remembered_options(session: Session, code: str) -> dict[str, str]:
    remembered = session.get(RememberedOptions, code.casefold())
    return dict(remembered.options) if remembered else {}


def remember_options(session: Session, code: str, options: dict[str, str]) -> None:
    """In place of those remembered so far."""
    session.merge(RememberedOptions(code=code.casefold(), options=options))
