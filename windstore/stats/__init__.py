"""The mathematics: arrays in, frozen dataclasses out. No files, database, clock or plots."""
