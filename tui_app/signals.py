"""The signals on which sqtile stops its runs, saves their results and leaves."""

import signal


def heeded_signals() -> list[int]:
    """Those that this system has. A hang-up that is being ignored, as under nohup, stays so."""
    numbers: list[int] = [signal.SIGINT, signal.SIGTERM]
    if hasattr(signal, "SIGHUP") and signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:
        numbers.append(signal.SIGHUP)
    return numbers
