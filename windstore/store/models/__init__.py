"""The tables, by subject. Import the subject that you need; `metadata()` loads them all."""

import importlib
import pkgutil

from sqlalchemy import MetaData

from windstore.store.models.base import Base


def metadata() -> MetaData:
    for module in pkgutil.iter_modules(__path__):
        importlib.import_module(f"{__name__}.{module.name}")
    return Base.metadata
