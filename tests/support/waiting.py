import time


def wait_for(condition, timeout=60, interval=0.05):
    """Return the first truthy result of `condition()`."""
    deadline = time.monotonic() + timeout
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"Still waiting after {timeout} s")
        time.sleep(interval)
    return result
