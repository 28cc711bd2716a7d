"""The `pilefem` command. Each subcommand imports what it needs, so that the others start fast."""

import argparse
import io
import json
import os
import re
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path

from pilefem import __version__
from pilefem._core.errors import AnalysisError, InputError, ModelWarning, collecting_warnings

DONE, FAILED, BAD_INPUT, INTERRUPTED = 0, 1, 2, 130
_PARTIAL = "partial"
_MOTION_FLAGS = {"units": "--units", "time_step": "--time-step", "component": "--component"}


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a subcommand and return the exit status. `python -X dev` shows tracebacks."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a console may lack m/s² or a title's script
    options = _parser().parse_args(arguments)
    status, message = DONE, ""
    with warnings.catch_warnings(), collecting_warnings() as suspect:
        warnings.simplefilter("ignore", ModelWarning)
        try:
            options.command(options, suspect)
        except (Exception, KeyboardInterrupt) as error:
            if sys.flags.dev_mode:
                raise
            status, message = _explain(error)
    for line in (*(f"warning: {each}" for each in _distinct(suspect)), *message.splitlines()):
        print("".join(c if c.isprintable() else " " for c in line), file=sys.stderr)
    return status


def _distinct(suspect: list[str]) -> tuple[str, ...]:
    if not suspect:
        return ()
    from pilefem.io.case.origins import distinct

    return distinct(suspect)


def _say(text: str) -> None:
    try:
        print(text, flush=True)
    except BrokenPipeError:  # the reader, such as head, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _explain(error: BaseException) -> tuple[int, str]:
    match error:
        case KeyboardInterrupt():
            return INTERRUPTED, "interrupted"
        case InputError():
            return BAD_INPUT, f"error: {error}"
        case AnalysisError():
            return FAILED, f"error: the analysis failed: {error}"
        case MemoryError():
            return FAILED, "error: out of memory; coarsen the mesh or store less"
        case OSError():
            return FAILED, f"error: {error}; earlier results are unchanged"
    return FAILED, (
        f"error: a fault in pilefem ({type(error).__name__}: {error}); "
        "python -X dev -m pilefem ... shows where"
    )


def _run(options: argparse.Namespace, suspect: list[str]) -> None:
    from dataclasses import replace

    from pilefem.io.case.draft import CHECKPOINT, RunOptions
    from pilefem.io.case.reader import read_case_with
    from pilefem.io.outputs import check_folder, remove_outputs, write_outputs
    from pilefem.results.result import Result

    def publish(result: Result, folder: Path) -> None:
        suspect.extend(result.warnings)
        write_outputs(replace(result, warnings=_distinct(suspect)), folder)
        _say(f"{replace(result, warnings=())}\nreport: {folder / 'report.html'}")

    out = options.out or Path(f"{options.case.stem}_results")
    check_folder(out)
    overrides = RunOptions(
        out, options.samples, options.workers, options.scheduler, options.restart
    )
    case = read_case_with(options.case, overrides)
    if options.restart:
        from pilefem.solvers.stochastic.checkpoint import discard

        discard(out / CHECKPOINT)
    try:
        result = case.solve()
    except AnalysisError as error:
        if isinstance(partial := getattr(error, "result", None), Result):
            stopped = f"The analysis failed, and this is only what it had reached: {error}"
            suspect_so_far = (stopped, *partial.warnings)
            publish(replace(partial, warnings=suspect_so_far), out / _PARTIAL)
            suspect.remove(stopped)
        raise
    publish(result, out)
    remove_outputs(out / _PARTIAL)


def _example(options: argparse.Namespace, _: list[str]) -> None:
    from pilefem.io.examples import example_titles, write_example
    from pilefem.results.formatting import Grid

    if options.name is None:
        _say(Grid((), list(example_titles().items())).text())
        _say("\n`pilefem example NAME` writes one into this folder.")
    else:
        written = write_example(options.name, Path())
        _say(f"wrote {', '.join(written)}\nnext: pilefem run {written[0]} --out results")


def _motion(options: argparse.Namespace, _: list[str]) -> None:
    from pilefem.io.records import describe_record
    from pilefem.io.summary import strict
    from pilefem.results.headline import headline

    given = {key: getattr(options, key) for key in _MOTION_FLAGS}
    try:
        record = describe_record(options.file, **given)
    except InputError as error:
        raise _with_flags(error) from None
    if options.json:
        _say(json.dumps(strict(record), indent=2))
        return
    peaks = record.pop("components")
    record |= {"peak of": peaks} if len(peaks) > 1 else {}
    units = {"dt": "s", "duration": "s", "peak": "m/s²", "peak of": "m/s²"}
    _say(headline({key: value for key, value in record.items() if value != ""}, units)[""].text())


def _with_flags(error: InputError) -> InputError:
    """The error of `read_motion`, asking for flags in place of its arguments."""
    fault, separator, mend = error.problem.partition("; give ")
    mend = re.sub(r"\b(units|time_step)\b", lambda name: _MOTION_FLAGS[name[0]], mend)
    problem = fault.replace("time_step", "time step") + separator + mend
    return InputError(problem, _MOTION_FLAGS.get(error.key, error.key), error.file)


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"got {text!r}; give a whole number of 1 or more")
    return int(text)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="pilefem",
        description="Analyse pile foundations. Units are kN, m, s and t.",
        epilog="Exit status: 0 done, 1 the analysis failed, 2 bad input.",
    )
    parser.add_argument("--version", action="version", version=f"pilefem {__version__}")
    commands = parser.add_subparsers(required=True, title="commands")

    run = commands.add_parser("run", help="solve a case; write its summary, tables, VTK and report")
    run.set_defaults(command=_run)
    run.add_argument("case", type=Path, metavar="CASE.toml", help="the case file")
    run.add_argument("--out", type=Path, metavar="DIR", help="for results (default: CASE_results)")
    study = run.add_argument_group("for stochastic cases")
    study.add_argument("--samples", type=_count, metavar="N", help="replaces the case's number")
    study.add_argument("--workers", type=_count, metavar="N", help="processes (default: all cores)")
    study.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    study.add_argument("--restart", action="store_true", help="discard the checkpoint in DIR")

    example = commands.add_parser("example", help="list the bundled cases, or write one here")
    example.set_defaults(command=_example)
    example.add_argument("name", nargs="?", metavar="NAME", help="the case to write")

    motion = commands.add_parser("motion", help="say what an earthquake record holds")
    motion.set_defaults(command=_motion)
    motion.add_argument("file", type=Path, metavar="FILE", help="the record")
    motion.add_argument("--json", action="store_true", help="print JSON: points, dt, peak and more")
    motion.add_argument("--units", help="g, m/s2 or gal, where the file does not say")
    motion.add_argument("--time-step", type=float, metavar="S", help="where the file does not say")
    motion.add_argument("--component", metavar="NAME", help="default: the first")
    return parser
