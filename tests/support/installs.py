"""An install that has been moved, and projects built against it alone."""
import fcntl
import os
import subprocess

import pytest
from harness import BUILD, ROOT, sanitizer_flag


class Install:
    def __init__(self, prefix):
        self.prefix = prefix
        self.environment = {**os.environ, "PATH": f"{prefix}/bin:/usr/bin:/bin"}
        self.environment.pop("MWCDR_PLUGIN_PATH", None)

    def run(self, *words, status=0, env=None, **options):
        done = subprocess.run([str(word) for word in words], capture_output=True, text=True,
                              env={**self.environment, **(env or {})}, check=False, **options)
        assert done.returncode == status, done.stdout + done.stderr
        return done

    def build(self, example, folder, *definitions):
        """Build a folder of examples/ or any other, with warnings as errors, into `folder`."""
        strict = f"-Wall -Wextra -Wpedantic -Werror {sanitizer_flag()}"
        self.run("cmake", "-S", ROOT / "examples" / example, "-B", folder, "-G", "Ninja",
                 f"-DCMAKE_PREFIX_PATH={self.prefix}", *definitions,
                 env={"CFLAGS": strict, "CXXFLAGS": strict})
        self.run("cmake", "--build", folder)
        return folder


def install_to(prefix, env=None):
    with open(BUILD / "CMakeCache.txt") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)  # each install rewrites one manifest in the build folder
        subprocess.run(["cmake", "--install", BUILD, "--prefix", prefix], check=True,
                       capture_output=True, env=env)


@pytest.fixture(scope="session")
def install(tmp_path_factory):
    folder = tmp_path_factory.mktemp("install")
    install_to(folder / "first")
    return Install((folder / "first").rename(folder / "moved"))
