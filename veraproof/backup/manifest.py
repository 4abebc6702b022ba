"""A backup's first entry, which says how to read the rest."""

import json
import re
from dataclasses import asdict, dataclass
from importlib.metadata import PackageNotFoundError, version
from typing import Self

from django.core.management import CommandError

from veraproof.backup import schema
from veraproof.backup.archive import Damaged

FORMAT = 1


def this_release() -> str:
    try:
        return version("veraproof")
    except PackageNotFoundError:
        return ""


class FromNewerRelease(CommandError):
    def __init__(self, evidence: str) -> None:
        super().__init__(
            f"The backup comes from a newer release ({evidence}). Upgrade VeraProof, then restore."
        )


@dataclass(frozen=True)
class Manifest:
    release: str
    made_at: str
    migrations: list[tuple[str, str]]
    columns: dict[str, list[str]]
    last_ids: dict[str, int]

    def encode(self) -> bytes:
        return json.dumps({"format": FORMAT, **asdict(self)}, indent=1).encode()

    @classmethod
    def decode(cls, text: bytes) -> Self:
        try:
            values = dict(json.loads(text))
            if (number := values.pop("format")) > FORMAT:
                raise FromNewerRelease(f"format {number}")
            values["migrations"] = [(app, name) for app, name in values["migrations"]]
            return cls(**values)
        except (ValueError, TypeError, KeyError):
            raise Damaged("its manifest cannot be read") from None

    def tables(self) -> schema.Tables:
        """Refuses a backup that this release cannot load."""
        if this_release() and _numbers(self.release) > _numbers(this_release()):
            raise FromNewerRelease(f"{self.release}, and this is {this_release()}")
        if migration := schema.unknown(set(self.migrations)):
            raise FromNewerRelease(f"it has the migration {migration}")
        tables = schema.tables(set(self.migrations))
        if schema.columns(tables) != self.columns:
            raise Damaged("its tables are not those that its migrations make")
        return tables


def _numbers(release: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", release)[:3]]
