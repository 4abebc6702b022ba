"""The file on its own, without a database."""

import io
import json
import random
import tarfile
import tracemalloc

import pytest
from django.core.management import CommandError

from tests.backup import support
from veraproof.backup import archive
from veraproof.backup.contents import verify


@pytest.fixture
def entries(backup):
    return support.read(backup)


def complaint(content):
    with pytest.raises(CommandError) as refused:
        verify(io.BytesIO(content))
    return str(refused.value)


def complaint_about(entries, folder):
    return complaint(support.write(folder / "altered.tar", entries).read_bytes())


def test_the_checksum_is_the_documented_one(entries, tmp_path):
    with support.write(tmp_path / "same.tar", entries).open("rb") as file:
        assert verify(file).checksum == entries["sha256"].decode()


def test_a_cut_anywhere_is_noticed(backup):
    whole = backup.read_bytes()
    with tarfile.open(backup) as tar:
        members = tar.getmembers()
    between = [each.offset for each in (*members[:3], *members[-3:])]
    within = random.Random(1).sample(range(members[-1].offset_data + 64), 15)

    for length in between + within:
        assert "damaged or incomplete" in complaint(whole[:length]), length


def test_a_changed_bit_in_any_entry_or_its_name_is_noticed(backup):
    with tarfile.open(backup) as tar:
        members = [each for each in tar if each.size]
    chance = random.Random(2)

    for entry in (*members[:2], *chance.sample(members, 6), *members[-2:]):
        for position in (entry.offset + 3, entry.offset_data + chance.randrange(entry.size)):
            damaged = bytearray(backup.read_bytes())
            damaged[position] ^= 1
            assert "damaged or incomplete" in complaint(damaged), entry.name


@pytest.mark.parametrize("key", ["../secret_key", "/absolute", "a/../../b", "a\\b", "a//b"])
def test_a_file_may_not_leave_the_storage(key, entries, tmp_path):
    assert "would leave the storage" in complaint_about(entries | {f"files/{key}": b""}, tmp_path)


@pytest.mark.parametrize("name", ["../up", "rows/no_such_table/1.jsonl.gz"])
def test_a_strange_entry_is_refused(name, entries, tmp_path):
    assert "does not belong" in complaint_about(entries | {name: b""}, tmp_path)


def test_a_link_is_refused(entries):
    with tarfile.open(fileobj=(file := io.BytesIO()), mode="w") as tar:
        link = tarfile.TarInfo("files/link")
        link.type, link.linkname = tarfile.SYMTYPE, "elsewhere"
        tar.addfile(link)

    assert "not a plain file" in complaint(file.getvalue())


@pytest.mark.parametrize("field", ["format", "release", "migrations"])
def test_a_newer_release_is_refused(field, entries, tmp_path):
    migrations = json.loads(entries[support.MANIFEST])["migrations"]
    newer = {"format": 999, "release": "999.0.0", "migrations": [*migrations, ["core", "9999_x"]]}
    altered = support.with_manifest(entries, **{field: newer[field]})

    assert "Upgrade VeraProof" in complaint_about(altered, tmp_path)


def test_a_failed_write_keeps_the_earlier_file_and_leaves_no_other(tmp_path):
    path = tmp_path / "backup.tar"
    path.write_bytes(b"earlier")

    with pytest.raises(KeyboardInterrupt), archive.writing(path) as writer:
        writer.add("one", b"x" * 100_000)
        raise KeyboardInterrupt

    assert list(tmp_path.iterdir()) == [path]
    assert path.read_bytes() == b"earlier"


def test_memory_grows_with_neither_the_number_nor_the_size_of_files(tmp_path):
    def peak(count, megabytes):
        with (tmp_path / "large").open("w+b") as large:
            large.truncate(megabytes << 20)
            tracemalloc.start()
            try:
                with archive.writing(tmp_path / "backup.tar") as writer:
                    for number in range(count):
                        writer.add(f"files/{number}", b"x")
                    writer.add("files/large", large)
                with (tmp_path / "backup.tar").open("rb") as file:
                    assert sum(1 for _ in archive.entries(file)) == count + 2
                return tracemalloc.get_traced_memory()[1]
            finally:
                tracemalloc.stop()

    assert peak(1000, 20) < peak(10, 3) + 200_000
