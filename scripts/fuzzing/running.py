"""Runs the command within limits, on a terminal, and judges how it ends."""

import os
import re
import resource
import select
import shlex
import signal
import subprocess
import tempfile
import time
import tty
from dataclasses import dataclass, field
from pathlib import Path

# The budget allows about ten seconds of work. The clock is given more, as the machine may be busy.
PROCESSOR_SECONDS = 25
SECONDS = 120
MEMORY = 2 << 30
OUTPUT = 256 << 20
# Control characters but the line feed, and those that change the direction of text.
RAW = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


@dataclass
class Case:
    """The arguments of one run, and the files in its folder."""

    arguments: list[str]
    files: dict[str, bytes] = field(default_factory=dict)

    def __post_init__(self) -> None:
        # The system passes no null byte, and no word of more than 128 KiB.
        self.arguments = [word.replace("\0", "")[:30_000] for word in self.arguments]

    def write(self, folder: Path) -> None:
        for name, content in self.files.items():
            (folder / name).write_bytes(content)


class Finding(Exception):
    """A run that broke a promise."""

    def __init__(self, reason: str, case: Case) -> None:
        super().__init__(reason)
        self.case = case

    def save(self, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        self.case.write(folder)
        (folder / "run.sh").write_bytes(os.fsencode(f'# {self}\n"${{1:-lindet}}" {shlex.join(self.case.arguments)}\n'))


@dataclass
class Outcome:
    status: int
    out: str
    err: str


def limit_child() -> None:
    for kind, most in [(resource.RLIMIT_AS, MEMORY), (resource.RLIMIT_FSIZE, OUTPUT), (resource.RLIMIT_CORE, 0)]:
        resource.setrlimit(kind, (most, most))
    resource.setrlimit(resource.RLIMIT_CPU, (PROCESSOR_SECONDS, PROCESSOR_SECONDS + 1))


def drained(screen: int) -> bytes | None:
    """All that is written to a terminal, or None if that passes a limit."""
    shown, deadline = bytearray(), time.monotonic() + SECONDS
    while len(shown) < OUTPUT and select.select([screen], [], [], max(0, deadline - time.monotonic()))[0]:
        try:
            chunk = os.read(screen, 1 << 16)
        except OSError:  # Linux says so when the other end is closed.
            chunk = b""
        if not chunk:
            return bytes(shown)
        shown += chunk
    return None


@dataclass
class Runner:
    binary: Path
    scratch: Path

    def run(self, case: Case, statuses: tuple[int, ...] = (0, 2)) -> Outcome:
        """Raises a finding unless the run ends in time, with one of these statuses and with printable output."""
        case.write(self.scratch)
        try:
            outcome = self._outcome(case)
        finally:
            for path in self.scratch.iterdir():
                path.unlink()
        said = ascii(outcome.err[:300])
        if "panicked at" in outcome.err:
            raise Finding(f"a panic: {said}", case)
        if outcome.status == -signal.SIGXCPU:
            raise Finding(f"no end within {PROCESSOR_SECONDS} s of work", case)
        if outcome.status < 0:
            raise Finding(f"signal {-outcome.status}: {said}", case)
        if outcome.status not in statuses:
            raise Finding(f"status {outcome.status} from {case.arguments[0]}: {said}", case)
        if outcome.status and not outcome.err.strip():
            raise Finding(f"status {outcome.status} with no message", case)
        for text in (outcome.out, outcome.err):
            if raw := RAW.search(text):
                around = text[max(0, raw.start() - 40) : raw.end() + 20]
                raise Finding(f"a raw {raw[0]!a} from {case.arguments[0]}, in {around!a}", case)
        return outcome

    def _outcome(self, case: Case) -> Outcome:
        # Standard error is no terminal, on which a progress bar would draw.
        screen, terminal = os.openpty()
        tty.setraw(terminal)
        with tempfile.TemporaryFile() as errors:
            child = subprocess.Popen(
                [self.binary, *case.arguments],
                cwd=self.scratch,
                env={"RAYON_NUM_THREADS": "1", "NO_COLOR": "1"},
                stdin=subprocess.DEVNULL,
                stdout=terminal,
                stderr=errors,
                start_new_session=True,
                preexec_fn=limit_child,
            )
            os.close(terminal)
            shown = None
            try:
                shown = drained(screen)
            finally:
                if shown is None:
                    os.killpg(child.pid, signal.SIGKILL)
                status = child.wait()
                os.close(screen)
            if shown is None:
                raise Finding(f"no end within {SECONDS} s and {OUTPUT} bytes of output", case)
            errors.seek(0)
            return Outcome(status, shown.decode(errors="replace"), errors.read().decode(errors="replace"))
