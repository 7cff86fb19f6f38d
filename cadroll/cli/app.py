"""Reads the command line, runs one command, and turns whatever stops it into a message and an exit status."""

import errno
import os
import re
import sys
from argparse import SUPPRESS, ArgumentParser, HelpFormatter, Namespace
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple, NoReturn

from cadroll.catalogue import resolve
from cadroll.cli.statuses import FAULT, INTERRUPTED, PASSED, PIPE_CLOSED, REFUSED
from cadroll.cli.terminal import showing_warnings
from cadroll.faults import curable, fault_reason
from cadroll.i18n import Language, mark, speaking, tr
from cadroll.report.document import printable


class Command(NamedTuple):
    """`arguments` and `run` are functions in `module`, which is loaded only if the command is named."""

    module: str
    arguments: str
    run: str
    help: str


COMMANDS = {
    "new": Command(
        "design_commands", "new_arguments", "new", mark("list the templates, or write one as a design file")
    ),
    "complete": Command(
        "design_commands", "complete_arguments", "complete", mark("write a design file with every derived value in it")
    ),
    "check": Command("design_commands", "check_arguments", "check", mark("check the design as given")),
    "optimise": Command("design_commands", "check_arguments", "optimise", mark("check, and find the lightest design")),
    "design": Command(
        "design_commands", "design_arguments", "design", mark("optimise; write solids, drawings, report")
    ),
    "batch": Command("batch_command", "arguments", "run", mark("design each row of a table")),
    "fit-melt": Command(
        "fit_melt_command", "arguments", "run", mark("find a melt's constants from capillary readings")
    ),
    "serve": Command("serve_command", "arguments", "run", mark("open the workbench in a browser")),
}
_ALIASES = {"optimise": ["optimize"]}
# argparse's own words, by how they start.
_COMPLAINTS = (
    (r"the following arguments are required: (?P<what>.*)", mark("missing: {what}")),
    (r"unrecognized arguments: (?P<what>.*)", mark("not understood: {what}")),
    (r"argument (?P<what>\S+): expected .*", mark("{what} needs a value")),
    (r"argument (?P<what>\S+): invalid [^:]*: (?P<found>'.*?').*", mark("{what} cannot be {found}")),
)


class _Formatter(HelpFormatter):
    def add_usage(self, usage: Any, actions: Any, groups: Any, prefix: str | None = None) -> None:
        super().add_usage(usage, actions, groups, tr("usage: ") if prefix is None else prefix)


class _Parser(ArgumentParser):
    """argparse, in the user's language."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**options, add_help=False, allow_abbrev=False, formatter_class=_Formatter)
        self._positionals.title, self._optionals.title = tr("arguments"), tr("options")
        self.add_argument("-h", "--help", action="help", help=tr("show this help"))
        self.add_argument("--lang", choices=("en", "ru"), default=SUPPRESS, help=tr("language of everything you read"))

    def error(self, message: str) -> NoReturn:
        for pattern, words in _COMPLAINTS:
            if match := re.fullmatch(pattern, message):
                message = tr(words, **match.groupdict())
                break
        self.exit(REFUSED, f"{self.format_usage()}{self.prog}: {printable(message)}\n")


def _parser(words: Sequence[str]) -> ArgumentParser:
    parser = _Parser(prog="cadroll", description=tr("Checks and lightens the parts of roll mills and calenders."))
    parser.add_argument("--version", action="store_true", help=tr("show the version"))
    parser.set_defaults(run=None)
    commands = parser.add_subparsers(metavar="COMMAND")
    for name, command in COMMANDS.items():
        aliases = _ALIASES.get(name, [])
        own = commands.add_parser(name, aliases=aliases, help=tr(command.help), description=tr(command.help))
        if {name, *aliases} & {*words}:
            resolve(f"{command.module}:{command.arguments}", "cli")(own)
            own.set_defaults(run=resolve(f"{command.module}:{command.run}", "cli"))
    return parser


def _language(words: Sequence[str]) -> Language | None:
    """Found before parsing, since help and complaints are in it too."""
    chosen = re.findall(r"(?:^|\0)--lang[=\0](en|ru)(?=\0|$)", "\0".join(words))
    return chosen[-1] if chosen else None


def _output_is_lost() -> bool:
    """If so it is let go, or Python would complain of it once more at exit."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return True
    return False


def _stopped(error: BaseException) -> int:
    """Say what stopped the command, and give its status."""
    lost = _output_is_lost()
    # Windows reports a closed pipe as an invalid argument.
    if isinstance(error, OSError) and (error.errno == errno.EPIPE or (lost and error.errno == errno.EINVAL)):
        return PIPE_CLOSED
    if isinstance(error, KeyboardInterrupt):
        status, message = INTERRUPTED, tr("Interrupted. Earlier outputs are as they were.")
    elif refused := curable(error):
        status, message = REFUSED, str(refused)
    elif isinstance(error, MemoryError):
        status, message = FAULT, tr("cadroll ran out of memory; close other programs, or simplify the design.")
    else:
        words = tr("cadroll broke down ({reason}). That is no verdict on the design; report the fault with your files.")
        status, message = FAULT, words.format(reason=fault_reason(error))
    with suppress(OSError):
        print(printable(message), file=sys.stderr)
    return status


def _command(words: Sequence[str], arguments: Namespace) -> int:
    parser = _parser(words)
    parser.parse_args(words, arguments)
    if arguments.version:
        from importlib.metadata import version

        print(f"cadroll {version('cadroll')}")
        return PASSED
    if arguments.run is None:
        parser.print_help()
        return REFUSED
    return int(arguments.run(arguments))


def run(words: Sequence[str]) -> int:
    """Run a command and return its exit status. A command that reads a design sets `lang` to the design's language."""
    arguments = Namespace(lang=_language(words))
    try:
        with speaking(arguments.lang), showing_warnings():
            status = _command(words, arguments)
        sys.stdout.flush()
    except SystemExit:  # argparse's
        raise
    except BaseException as error:  # a panic in a library written in Rust is no `Exception`
        with speaking(arguments.lang):
            return _stopped(error)
    return status
