"""Waits for the threads and processes that an example started, unless they only wait."""

from __future__ import annotations

import gc
import sys
import threading
from time import sleep
from traceback import walk_stack
from types import FrameType
from typing import Any

POLL_SECONDS = 0.005
# A thread that has just been woken looks for an instant as if it still slept.
QUIET_POLLS = 3


def _waits_for_others(frame: FrameType) -> bool:
    """Whether this call returns only when some other code acts."""
    module, local = frame.f_globals.get("__name__"), frame.f_locals
    call = f"{module}.{frame.f_code.co_name}"
    if call in ("socketserver.serve_forever", "socket.accept"):
        return True
    if call == "concurrent.futures.thread._worker":
        return local.get("work_item") is None and bool(local["work_queue"].empty())
    if "timeout" not in local or local["timeout"] not in (None, -1):
        return False
    if call == "threading.wait":
        return "waiter" in local and local["waiter"] in local["self"]._waiters
    return call in ("threading.join", "selectors.select")


def _is_busy(thread: threading.Thread) -> bool:
    if thread.daemon or thread is threading.current_thread():
        return False
    top = sys._current_frames().get(thread.ident or 0)
    return not top or not any(_waits_for_others(frame) for frame, _ in walk_stack(top))


def _join_processes(multiprocessing: Any) -> None:
    # Pools and managers make processes of other classes, which stay until told to go.
    for process in multiprocessing.active_children():
        if isinstance(process, multiprocessing.Process) and not process.daemon:
            process.join()


def settle() -> None:
    quiet = 0
    while quiet < QUIET_POLLS and threading.active_count() > 1:
        quiet = 0 if any(map(_is_busy, threading.enumerate())) else quiet + 1
        sleep(POLL_SECONDS)
    if "multiprocessing.context" in sys.modules:
        _join_processes(sys.modules["multiprocessing"])
    if "asyncio" in sys.modules:
        # A task tells of its lost exception only when it is collected.
        gc.collect()
