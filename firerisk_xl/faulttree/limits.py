"""Keep a tree that is too large from hanging or crashing the program.

A call into relibmss cannot be interrupted, and it recurses once for each variable. So only small
diagrams are built in this process. The rest go to a child process, which can always be ended.
"""

from __future__ import annotations

import faulthandler
import pickle
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

from firerisk_xl.faulttree.bdd import NodeLimits, NodeTable, OverLimit, build
from firerisk_xl.faulttree.tree import FaultTree
from firerisk_xl.problems import FireRiskError
from firerisk_xl.text import Text

# The largest diagram that is built in this process. One operation makes at most the product of its
# operands' sizes, so none can take long.
_SMALL_NODES = 2_000
_SMALL_VARIABLES = 300
_VARIABLES = 100_000
_STACK_BYTES = 200 * 2**20  # Windows allows less than 256 MiB.
# Memory cannot be capped alike on every system, but one step can only fill so much in this time.
_STEP_SECONDS = 15.0
_READY = b"\0fault tree solver\0"
_START = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"


@dataclass(frozen=True)
class Limits:
    """Time for one tree, nodes in store while building, and nodes in the finished diagram."""

    seconds: float = 60.0
    working_nodes: int = 12_000_000
    final_nodes: int = 2_000_000


DEFAULT_LIMITS = Limits()


class TreeTooLarge(FireRiskError):
    """The tree cannot be solved exactly within the limits."""


def build_within(tree: FaultTree, with_cut_sets: bool, limits: Limits) -> list[NodeTable]:
    """As `bdd.build`, but raises TreeTooLarge beyond the limits."""
    if not find_spec("relibmss"):
        raise FireRiskError(_NO_LIBRARY)
    deadline = time.monotonic() + min(limits.seconds, 1.0)

    def stop_unless_small(stored: int) -> None:
        if stored > _SMALL_NODES or time.monotonic() > deadline:
            raise OverLimit

    small = NodeLimits(
        limits.working_nodes, limits.final_nodes, _SMALL_VARIABLES, stop_unless_small
    )
    with suppress(OverLimit):
        return build(tree, with_cut_sets, small)
    return _build_in_child_process(tree, with_cut_sets, limits)


def _build_in_child_process(
    tree: FaultTree, with_cut_sets: bool, limits: Limits
) -> list[NodeTable]:
    try:
        child = subprocess.run(
            [_interpreter(), "-P", "-c", _START, *map(str, sys.path)],
            input=pickle.dumps((tree, with_cut_sets, limits)),
            capture_output=True,
            timeout=limits.seconds,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except subprocess.TimeoutExpired:
        raise _too_large(tree, _TIME.format(seconds=limits.seconds)) from None
    except OSError as error:
        raise FireRiskError(_BROKEN.format(name=tree.name, cause=str(error))) from error
    # Start-up hooks of the user's Python may have printed something first.
    _, started, reply = child.stdout.partition(_READY)
    if not started:
        cause = child.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise FireRiskError(_BROKEN.format(name=tree.name, cause=cause or child.returncode))
    if child.returncode:
        raise _too_large(tree, _MEMORY)
    answer: list[NodeTable] | str | None = pickle.loads(reply)
    if answer is None:
        raise _too_large(tree, _NODES)
    if isinstance(answer, str):
        raise FireRiskError(_BROKEN.format(name=tree.name, cause=answer))
    return answer


def _interpreter() -> str:
    """Where Python is embedded, `sys.executable` is the host program, such as Excel itself."""
    if Path(sys.executable or "").name.lower().startswith("python"):
        return sys.executable
    if sys.platform != "win32":
        return str(Path(sys.exec_prefix, "bin", "python3"))
    is_venv = sys.prefix != sys.base_prefix
    return str(Path(sys.exec_prefix, "Scripts" if is_venv else "", "python.exe"))


def serve() -> None:
    """The child process: a request on standard input, the answer on standard output."""
    tree, with_cut_sets, limits = pickle.load(sys.stdin.buffer)
    sys.stdout.buffer.write(_READY)
    sys.stdout.buffer.flush()
    deadline = time.monotonic() + limits.seconds
    armed = -1.0

    def watch(stored: int) -> None:
        nonlocal armed
        now = time.monotonic()
        if now > deadline:  # The parent is gone, or it would have ended this process.
            raise OverLimit
        if now > armed + 1:
            _exit_after(_STEP_SECONDS)
            armed = now

    def work() -> None:
        answer: list[NodeTable] | str | None
        try:
            allowance = NodeLimits(limits.working_nodes, limits.final_nodes, _VARIABLES, watch)
            answer = build(tree, with_cut_sets, allowance)
        except (OverLimit, MemoryError):
            answer = None
        except BaseException as error:  # A panic in the library is no Exception.
            answer = repr(error)
        _exit_after(limits.seconds)
        pickle.dump(answer, sys.stdout.buffer)
        sys.stdout.buffer.flush()

    threading.stack_size(_STACK_BYTES)
    thread = threading.Thread(target=work)
    thread.start()
    thread.join()


def _exit_after(seconds: float) -> None:
    """Sets or resets a timer that ends this process, even while the library holds the interpreter.

    It counts processor time where the system can, so that a busy computer refuses no more trees.
    """
    if sys.platform == "win32":
        faulthandler.dump_traceback_later(seconds, exit=True)
    else:
        signal.setitimer(signal.ITIMER_PROF, seconds)


def _too_large(tree: FaultTree, cause: Text) -> TreeTooLarge:
    return TreeTooLarge(
        _TOO_LARGE.format(
            name=tree.name, gates=len(tree.gates), events=len(tree.events), cause=cause
        )
    )


_TOO_LARGE = Text(
    "Fault tree '{name}' ({gates:,} gates, {events:,} basic events) is too large to solve "
    "exactly: {cause}. Split it, or let fewer basic events recur in several branches.",
    "Felträdet '{name}' ({gates:,} grindar, {events:,} bashändelser) är för stort för att lösas "
    "exakt: {cause}. Dela upp det eller låt färre bashändelser återkomma i flera grenar.",
)
_TIME = Text("it took more than {seconds:g} s", "det tog mer än {seconds:g} s")
_NODES = Text("its decision diagram has too many nodes", "beslutsdiagrammet får för många noder")
_MEMORY = Text("one step ran out of time or memory", "tiden eller minnet tog slut i ett steg")
_NO_LIBRARY = Text(
    "Fault trees need the library relibmss, which is missing. It has no build for an Intel Mac; "
    "on any other computer, install firerisk_xl again.",
    "Felträd kräver biblioteket relibmss, som saknas. Det finns inte för Mac med Intel; på andra "
    "datorer installerar du firerisk_xl på nytt.",
)
_BROKEN = Text(
    "The solver for fault tree '{name}' could not run ({cause}). Check the Python installation.",
    "Lösaren för felträdet '{name}' kunde inte köras ({cause}). Kontrollera Python-installationen.",
)
