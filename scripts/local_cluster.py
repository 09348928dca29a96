"""Start and stop a real Elasticsearch on loopback, for tests and drills.

It needs Java 17 or later and Maven, which fetches the server. The cluster lives in a temporary
folder that `stop` removes, and never runs as root.
"""

import argparse
import base64
import json
import os
import re
import secrets
import shutil
import signal
import socket
import ssl
import subprocess
import sys
import tempfile
import time
import urllib.request
import zipfile
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, Self

VERSION = "8.19.4"
PORT = 19200
"""Not 9200, where a cluster that matters may be listening."""

CACHE = Path(__file__).resolve().parents[1] / ".cache" / "elasticsearch"
_TRANSPORT_OFFSET = 100
_START_SECONDS = 600


class ClusterError(Exception):
    """The cluster could not be fetched or started."""


@dataclass(frozen=True)
class LocalCluster:
    folder: str
    port: int = PORT
    nodes: int = 1
    password: str = ""
    """The password of the user `elastic`. A cluster that has one uses TLS."""

    @classmethod
    def find(cls, port: int = PORT) -> Self | None:
        """The cluster that this script started on a port, whether or not it still runs."""
        try:
            return cls(**json.loads(_state_file(port).read_text(encoding="utf-8")))
        except FileNotFoundError:
            return None

    @property
    def urls(self) -> list[str]:
        scheme = "https" if self.password else "http"
        return [f"{scheme}://127.0.0.1:{self.port + node}" for node in range(self.nodes)]

    @property
    def ca_file(self) -> Path:
        return Path(self.folder, "ca", "ca.crt")

    def running(self, node: int = 0) -> bool:
        """Whether the node answers, and as a member of this cluster rather than another."""
        try:
            cluster_name: str = self.ask("/_nodes/_local/_none", node)["cluster_name"]
        except (OSError, ValueError, KeyError):
            return False
        return cluster_name == Path(self.folder).name

    def ask(self, path: str, node: int = 0) -> Any:
        request = urllib.request.Request(self.urls[node] + path)
        handlers: list[urllib.request.BaseHandler] = [urllib.request.ProxyHandler({})]
        if self.password:
            credentials = base64.b64encode(f"elastic:{self.password}".encode()).decode()
            request.add_header("Authorization", f"Basic {credentials}")
            context = ssl.create_default_context(cafile=self.ca_file)
            handlers.append(urllib.request.HTTPSHandler(context=context))
        with urllib.request.build_opener(*handlers).open(request, timeout=60) as response:
            return json.load(response)

    def pid(self, node: int) -> int:
        return int(Path(self.folder, f"node{node}", "pid").read_text(encoding="ascii"))

    def stop_node(self, node: int) -> None:
        """Kill a node as a power cut would."""
        if self.running(node):
            self._kill(node)

    def stop(self) -> None:
        for node in [node for node in range(self.nodes) if self.running(node)]:
            self._kill(node)
        shutil.rmtree(self.folder, ignore_errors=True)
        _state_file(self.port).unlink(missing_ok=True)

    def _kill(self, node: int) -> None:
        os.kill(self.pid(node), getattr(signal, "SIGKILL", signal.SIGTERM))
        deadline = time.monotonic() + 10
        while _listening(self.port + node) and time.monotonic() < deadline:
            time.sleep(0.05)

    def _install(self, archive: Path, heap: str) -> None:
        folder = Path(self.folder)
        with zipfile.ZipFile(archive) as files:
            files.extractall(folder)
        (home,) = folder.iterdir()
        home = home.rename(folder / "server")
        for program in (home / "bin").iterdir():
            program.chmod(0o755)
        (home / "config" / "jvm.options.d" / "local.options").write_text(
            # The quick compiler alone starts sooner, and leaves the cores to the tests.
            f"-Xms{heap}\n-Xmx{heap}\n-XX:-AlwaysPreTouch\n-XX:TieredStopAtLevel=1\n",
            encoding="utf-8",
        )
        _chown_to_server_user(folder)
        if self.password:
            self._secure(home / "config")
        for node in range(self.nodes):
            config = shutil.copytree(home / "config", folder / f"node{node}" / "config")
            settings = json.dumps(self._settings(node), indent=2)
            (config / "elasticsearch.yml").write_text(settings, encoding="utf-8")
        _chown_to_server_user(folder)

    def _secure(self, config: Path) -> None:
        folder = Path(self.folder)
        authority = ["--ca-cert", self.ca_file, "--ca-key", self.ca_file.with_suffix(".key")]
        for target, arguments in (
            (folder, ["ca"]),
            (config, ["cert", *authority, "--name", "http", "--ip", "127.0.0.1"]),
        ):
            bundle = folder / f"{arguments[0]}.zip"
            self._run("elasticsearch-certutil", *arguments, "--pem", "--silent", "--out", bundle)
            with zipfile.ZipFile(bundle) as files:
                files.extractall(target)
            _chown_to_server_user(folder)
        self._run("elasticsearch-keystore", "add", "-xf", "bootstrap.password", stdin=self.password)

    def _settings(self, node: int) -> dict[str, object]:
        transport = self.port + _TRANSPORT_OFFSET
        settings: dict[str, object] = {
            "cluster.name": Path(self.folder).name,
            "node.name": f"node{node}",
            "path.data": str(Path(self.folder, f"node{node}", "data")),
            "path.logs": str(Path(self.folder, f"node{node}", "logs")),
            "network.host": "127.0.0.1",
            "http.port": self.port + node,
            "transport.port": transport + node,
            "discovery.seed_hosts": [f"127.0.0.1:{transport + peer}" for peer in range(self.nodes)],
            "cluster.initial_master_nodes": [f"node{peer}" for peer in range(self.nodes)],
            # A developer's disk is often over 90% full, which would make every index read-only.
            "cluster.routing.allocation.disk.threshold_enabled": False,
            "xpack.security.enabled": bool(self.password),
        }
        if self.password:
            settings["xpack.security.http.ssl.enabled"] = True
            settings["xpack.security.http.ssl.certificate"] = "http/http.crt"
            settings["xpack.security.http.ssl.key"] = "http/http.key"
        return settings

    def _launch(self) -> None:
        launchers = []
        for node in range(self.nodes):
            folder = Path(self.folder, f"node{node}")
            with (folder / "launch.log").open("wb") as log:
                command = ("elasticsearch", "--daemonize", "--pidfile", folder / "pid")
                launchers.append(self._spawn(command, folder / "config", stdout=log))
        try:
            # A launcher ends when its node is up.
            for node, launcher in enumerate(launchers):
                launcher.communicate(timeout=_START_SECONDS)
                if launcher.returncode:
                    log_file = Path(self.folder, f"node{node}", "launch.log")
                    output = log_file.read_text(encoding="utf-8", errors="replace")
                    raise ClusterError(f"Node {node} did not start:\n{output[-4000:]}")
            self.ask(f"/_cluster/health?wait_for_nodes={self.nodes}&timeout=50s")
        except BaseException:
            for node, launcher in enumerate(launchers):
                launcher.terminate()
                with suppress(OSError, ValueError):
                    self._kill(node)
            raise

    def _run(self, *command: object, stdin: str = "") -> None:
        config = Path(self.folder, "server", "config")
        process = self._spawn(command, config, stdout=subprocess.PIPE)
        output, _ = process.communicate(f"{stdin}\n".encode())
        if process.returncode:
            raise ClusterError(f"{command[0]} failed:\n{output.decode(errors='replace')}")

    def _spawn(
        self, command: tuple[object, ...], config: Path, stdout: Any
    ) -> subprocess.Popen[bytes]:
        program = f"{command[0]}.bat" if os.name == "nt" else str(command[0])
        return subprocess.Popen(
            [Path(self.folder, "server", "bin", program), *map(str, command[1:])],
            cwd=self.folder,
            env={**os.environ, "ES_JAVA_HOME": _java_home(), "ES_PATH_CONF": str(config)},
            stdin=subprocess.PIPE,
            stdout=stdout,
            stderr=subprocess.STDOUT,
            start_new_session=True,
            **_unprivileged(),
        )


def start(
    port: int = PORT,
    nodes: int = 1,
    secure: bool = False,
    heap: str = "1g",
    version: str = VERSION,
) -> LocalCluster:
    """Start a cluster on `port` and the ports after it, and wait until it has formed."""
    for node in range(nodes):
        for needed in (port + node, port + _TRANSPORT_OFFSET + node):
            if _listening(needed):
                raise ClusterError(f"Port {needed} is in use. Choose another with --port.")
    archive = _fetch(version)
    folder = tempfile.mkdtemp(prefix="guifan-elasticsearch-")
    password = secrets.token_hex(12) if secure else ""
    cluster = LocalCluster(folder=folder, port=port, nodes=nodes, password=password)
    try:
        cluster._install(archive, heap)
        cluster._launch()
    except BaseException:
        shutil.rmtree(folder, ignore_errors=True)
        raise
    _state_file(port).touch(mode=0o600)
    _state_file(port).write_text(json.dumps(asdict(cluster)), encoding="utf-8")
    return cluster


def _fetch(version: str) -> Path:
    archive = CACHE / f"elasticsearch-{version}.zip"
    if zipfile.is_zipfile(archive):
        return archive
    maven = shutil.which("mvn")
    if not maven:
        raise ClusterError("Maven (`mvn`) is needed to fetch the server.")
    CACHE.mkdir(parents=True, exist_ok=True)
    archive.unlink(missing_ok=True)
    artifact = f"org.elasticsearch.distribution.integ-test-zip:elasticsearch:{version}:zip"
    goal = ["dependency:copy", f"-Dartifact={artifact}", f"-DoutputDirectory={CACHE}"]
    fetched = subprocess.run([maven, "--batch-mode", "--quiet", *goal], cwd=CACHE, stdout=2)
    if fetched.returncode != 0:
        raise ClusterError(f"Maven could not fetch {artifact}.")
    return archive


def _java_home() -> str:
    if home := os.environ.get("ES_JAVA_HOME") or os.environ.get("JAVA_HOME"):
        return home
    if java := shutil.which("java"):
        command = [java, "-XshowSettings:properties", "-version"]
        output = subprocess.run(command, capture_output=True).stderr
        if found := re.search(rb"java\.home = (.+)", output):
            return os.fsdecode(found[1].strip())
    raise ClusterError("Java 17 or later is needed. Install it, or set ES_JAVA_HOME.")


def _unprivileged() -> dict[str, Any]:
    """The Popen arguments that run a child as `nobody`, if this process runs as root."""
    if sys.platform == "win32" or os.geteuid() != 0:
        return {}
    import pwd

    nobody = pwd.getpwnam("nobody")
    return {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}


def _chown_to_server_user(folder: Path) -> None:
    if owner := _unprivileged():
        for path in (folder, *folder.rglob("*")):
            shutil.chown(path, owner["user"], owner["group"])


def _listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def _state_file(port: int) -> Path:
    return CACHE / f"{port}.json"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("action", choices=["start", "stop"])
    parser.add_argument("--port", type=int, default=PORT, help="of the first node (%(default)s)")
    parser.add_argument("--nodes", type=int, choices=[1, 3], default=1)
    parser.add_argument("--secure", action="store_true", help="with a password and TLS")
    parser.add_argument("--heap", default="1g", help="for each node (%(default)s)")
    parser.add_argument("--version", default=VERSION, help="of Elasticsearch (%(default)s)")
    options = vars(parser.parse_args())
    action = options.pop("action")
    cluster = LocalCluster.find(options["port"])
    if cluster and (action == "stop" or not all(map(cluster.running, range(cluster.nodes)))):
        cluster.stop()
        cluster = None
    if action == "stop":
        return
    if cluster and (cluster.nodes, bool(cluster.password)) != (options["nodes"], options["secure"]):
        sys.exit(f"Another kind of cluster runs on port {cluster.port}. Stop it first.")
    try:
        cluster = cluster or start(**options)
    except (ClusterError, OSError, subprocess.TimeoutExpired) as error:
        sys.exit(str(error))
    print(f"GUIFAN_ENGINE={','.join(cluster.urls)}")
    if cluster.password:
        print("GUIFAN_ES_USERNAME=elastic")
        print(f"GUIFAN_ES_PASSWORD={cluster.password}")
        print(f"GUIFAN_ES_CA_FILE={cluster.ca_file}")


if __name__ == "__main__":
    main()
