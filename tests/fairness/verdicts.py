from tests.analytics.history import add_attempt, add_sessions


def add_verdicts(tenant, passed=0, inconclusive=0, failed=0, platform=None, **fields):
    for verdict, count in (("pass", passed), ("inconclusive", inconclusive), ("fail", failed)):
        status = "success" if verdict == "pass" else "failed"
        for session in add_sessions(tenant, status, count=count, verdict=verdict, **fields):
            if platform:
                add_attempt(session, verdict, platform=platform)


def add_region(tenant, region, *counts):
    add_verdicts(tenant, *counts, metadata={"region": region})
