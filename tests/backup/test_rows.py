import gzip
import tracemalloc

from core.models import FeedEntry
from veraproof.backup import rows


def test_ten_times_the_rows_take_the_same_memory(db, monkeypatch):
    monkeypatch.setattr(rows, "BATCH_BYTES", 100_000)

    def peak(count):
        more = range(count - FeedEntry.objects.count())
        FeedEntry.objects.bulk_create(FeedEntry(feed="a", body="x" * 1000) for _ in more)
        tracemalloc.start()
        try:
            written = sum(gzip.decompress(each).count(b"\n") for each in rows.batches(FeedEntry))
            assert written == count
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    assert peak(1000) * 1.5 > peak(10_000)
