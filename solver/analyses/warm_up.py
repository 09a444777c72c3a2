"""Loading an analysis's kernels before the user's run is timed."""

from collections.abc import Callable

from solver.control import Control


def kernel_loader(*trials: Callable[[], object]) -> Callable[[Control], None]:
    """Return a function that loads or compiles kernels by running these small problems, each once in a process.

    The user can stop it between two of them.
    """
    done = set()

    def load_kernels(control: Control) -> None:
        for trial in trials:
            if trial not in done:
                control.report(0.0, "Preparing the solver")
                trial()
                done.add(trial)

    return load_kernels
