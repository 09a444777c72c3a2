"""Kingpost's entry: opens the window, or runs a command."""

import argparse
import io
import json
import sys
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, get_args

from projects.errors import InputError, quoted
from projects.version import VERSION

if TYPE_CHECKING:
    from projects.model.project import Project
    from projects.results import Result

DONE, NO_RESULT, BAD_INPUT, INTERRUPTED = 0, 1, 2, 130
COMMANDS = ("run", "report", "import")


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command line, and return the exit status."""
    arguments = sys.argv[1:] if arguments is None else arguments
    _prepare_streams()
    if not arguments or arguments[0] not in COMMANDS:
        file = _window_parser().parse_args(arguments).file
        from gui.libraries import complaint

        if problem := complaint(window=True):
            _tell(problem)
            return BAD_INPUT
        from gui.app import open_window

        return open_window(file)
    options = _command_parser().parse_args(arguments)
    try:
        return {"run": _run, "report": _report, "import": _import}[options.command](options)
    except InputError as error:
        _tell(f"{options.file}: {error}")
        return BAD_INPUT
    except KeyboardInterrupt:
        _tell("Stopped.")
        return INTERRUPTED


def _prepare_streams() -> None:
    """A windowed program has no streams, and a console that lacks β must not end the run."""
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, io.StringIO())
        elif isinstance(stream := getattr(sys, name), io.TextIOWrapper):
            stream.reconfigure(errors="replace")


def _window_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="kingpost",
        usage="kingpost [FILE]\n       kingpost run FILE [--only NAME] [--threads N] [--json]\n"
        "       kingpost report FILE -o OUT.pdf\n"
        "       kingpost import snow|tests FILE [--column NAME] [--unit UNIT] [--json]",
        description="Assess an existing timber structure. Without a command, the window opens.",
        epilog="Each command has its own --help.",
    )
    parser.add_argument("file", nargs="?", metavar="FILE", help="a project to open")
    parser.add_argument("--version", action="version", version=f"Kingpost {VERSION}")
    return parser


def _command_parser() -> argparse.ArgumentParser:
    from projects.importers.choices import DateOrder, Decimal, Separator

    parser = argparse.ArgumentParser(prog="kingpost")
    commands = parser.add_subparsers(dest="command", required=True)
    run = commands.add_parser("run", description="Run a project's analyses and print the results.")
    run.add_argument("--only", action="append", metavar="NAME", help="run this analysis alone; may be repeated")
    run.add_argument("--json", action="store_true", help="print JSON instead of a table")
    report = commands.add_parser("report", description="Run what is missing or stale, and write the report.")
    report.add_argument("-o", "--output", required=True, metavar="OUT.pdf", help="the PDF to write")
    for command in (run, report):
        command.add_argument("file", metavar="FILE", help="the project, which is never changed")
        command.add_argument("--threads", type=_thread_count, metavar="N", help="default: all cores")
    read = commands.add_parser("import", description="Show what the importer reads and fits.")
    read.add_argument("kind", choices=("snow", "tests"), help="a daily snow record, or test results")
    read.add_argument("file", metavar="FILE", help="CSV, text or xlsx")
    read.add_argument("--column", metavar="NAME", help="the column with the values, by name or number")
    read.add_argument("--unit", help="for snow: kN/m2, or mm, m or in of water")
    read.add_argument("--json", action="store_true", help="print JSON instead of text")
    unclear = read.add_argument_group("for a file that leaves them open")
    for flag in ("--sheet", "--encoding", "--date-column"):
        unclear.add_argument(flag, metavar="NAME")
    for flag, kind in (("--separator", Separator), ("--decimal", Decimal), ("--date-order", DateOrder)):
        unclear.add_argument(flag, choices=get_args(kind))
    unclear.add_argument("--header-line", type=int, metavar="N", help="counted from 1; 0 if there is no header")
    unclear.add_argument("--missing", action="append", default=[], metavar="CODE", help="a further missing-value code")
    return parser


def _thread_count(text: str) -> int:
    if not text.isdecimal() or not 1 <= int(text) <= 1024:
        raise argparse.ArgumentTypeError("must be a whole number from 1 to 1024")
    return int(text)


def _run(options: argparse.Namespace) -> int:
    from projects.storage import open_project
    from projects.summary import table

    project = open_project(options.file).project
    for name in options.only or ():
        if name not in project.analyses:
            known = ", ".join(map(quoted, project.analyses)) or "none"
            raise InputError(("--only",), f"there is no analysis named {quoted(name)}; the project has: {known}")
    results = _analyse(project, dict.fromkeys(options.only or project.analyses), options.threads)
    if options.json:
        analyses = {name: result.model_dump(mode="json") for name, result in results.items()}
        for entry in analyses.values():
            if entry["error"] is None:
                del entry["error"]
        print(json.dumps({"analyses": analyses}, allow_nan=False))
    else:
        print(table(project, results))
    return _status(results.values())


def _report(options: argparse.Namespace) -> int:
    from pathlib import Path

    from gui.libraries import complaint
    from projects.storage import open_project

    if problem := complaint(window=False):
        _tell(problem)
        return BAD_INPUT
    from gui.report import write_pdf

    project, saved = open_project(options.file)
    output = Path(options.output)
    if output.exists() and output.samefile(options.file):
        raise InputError(("-o",), "the report would overwrite the project")
    if not output.absolute().parent.is_dir():
        raise InputError(("-o",), f"there is no folder {output.parent}")
    results = {name: own for name, own in saved.items() if own.error is None and own.is_current(project, name)}
    results |= _analyse(project, [name for name in project.analyses if name not in results], options.threads)
    try:
        write_pdf(project, results, output)
    except OSError as error:
        raise InputError(("-o",), f"{output} cannot be written: {error.strerror or error}") from None
    return _status(results.values())


def _import(options: argparse.Namespace) -> int:
    from projects.importers.choices import Choices, NeedsChoice
    from projects.importers.table import read_file
    from solver.imports import import_snow, import_tests

    keys = ("sheet", "encoding", "separator", "header_line", "decimal", "date_order")
    choices = Choices(**{key: getattr(options, key) for key in keys}, missing=tuple(options.missing))
    try:
        table = read_file(options.file, choices)
        read = (
            import_snow(table, options.column, options.unit, options.date_column)
            if options.kind == "snow"
            else import_tests(table, options.column, options.unit)
        )
    except NeedsChoice as error:
        raise InputError((), f"{error} (--{error.option.replace('_', '-')})") from None
    print(json.dumps(read.to_json(), allow_nan=False) if options.json else read.to_text())
    return DONE


def _analyse(project: "Project", names: Iterable[str], threads: int | None) -> dict[str, "Result"]:
    from solver.analyses import run

    results = {}
    for name in names:
        _tell(f"Running {quoted(name)}")
        results[name] = run(project, name, _show_progress if sys.stderr.isatty() else None, threads=threads)
        if sys.stderr.isatty():
            _tell(" " * 79, end="\r")
        if results[name].error is not None:
            _tell(f"{quoted(name)} gave no result: {results[name].error}")
    return results


def _show_progress(share: float, words: str) -> None:
    _tell(f"{share:4.0%} {words}"[:79].ljust(79), end="\r")


def _status(results: Iterable["Result"]) -> int:
    return max((BAD_INPUT if own.bad_input else NO_RESULT for own in results if own.error is not None), default=DONE)


def _tell(message: str, end: str = "\n") -> None:
    print(message, end=end, file=sys.stderr, flush=True)


if __name__ == "__main__":
    sys.exit(main())
