"""A steady stream of HTTP requests to a server that a test has started."""

import threading
from contextlib import contextmanager
from itertools import cycle, islice

import httpx

MAX_REQUESTS = 100_000


class Traffic:
    def __init__(self):
        self.answers = []
        """`(path, status, body)` for each request."""
        self.progress = threading.Condition()

    def wait_for(self, more):
        """Wait until so many more requests have been answered."""
        with self.progress:
            wanted = len(self.answers) + more
            assert self.progress.wait_for(lambda: len(self.answers) >= wanted, timeout=120)


@contextmanager
def traffic_to(address, paths, clients=2):
    traffic, done = Traffic(), threading.Event()

    def ask():
        with httpx.Client(base_url=address, timeout=120, trust_env=False) as client:
            for path in islice(cycle(paths), MAX_REQUESTS):
                if done.wait(0.01):
                    return
                try:
                    response = client.get(path)
                    answer = (path, response.status_code, response.text)
                except httpx.HTTPError as error:
                    answer = (path, None, repr(error))
                with traffic.progress:
                    traffic.answers.append(answer)
                    traffic.progress.notify_all()

    threads = [threading.Thread(target=ask) for _ in range(clients)]
    for thread in threads:
        thread.start()
    try:
        yield traffic
    finally:
        done.set()
        for thread in threads:
            thread.join()
