"""`new`, `complete`, `check`, `optimise` and `design`."""

import os
from argparse import ArgumentParser, Namespace
from pathlib import Path

from cadroll import api
from cadroll.cli.statuses import FAILED, PASSED
from cadroll.cli.terminal import progress_bar, show, show_json
from cadroll.designfile import Design
from cadroll.i18n import speaking, tr
from cadroll.inputs.errors import InputError, reason_of, refusal
from cadroll.output.files import FORMATS
from cadroll.output.folder import write_new_file
from cadroll.report.document import Paragraph, Table
from cadroll.report.summary import terminal_summary
from cadroll.solve import Result, solve
from cadroll.starters import template_names, template_text, template_title


def new_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("template", nargs="?", metavar="TEMPLATE", help=tr("the template; lists them if left out"))
    parser.add_argument("file", nargs="?", metavar="FILE", help=tr("the file to write; TEMPLATE.toml if left out"))


def new(arguments: Namespace) -> int:
    if arguments.template is None:
        show([Table([tr("Template"), tr("What it is")], [(name, template_title(name)) for name in template_names()])])
    else:
        _write_new(Path(arguments.file or f"{arguments.template}.toml"), template_text(arguments.template))
    return PASSED


def _load(arguments: Namespace) -> Design:
    loaded = api.load(arguments.file, language=arguments.lang)
    arguments.lang = loaded.language
    return loaded


def _in_the_way(path: Path) -> InputError:
    return refusal("", tr("already exists and is left as it is; give another name"), str(path))


def _write_new(path: Path, text: str) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_new_file(path, text.encode())
    except OSError as error:
        if os.path.lexists(path):
            raise _in_the_way(path) from None
        raise refusal(
            "", tr("cannot be written ({reason}); give another name", reason=reason_of(error)), str(path)
        ) from None
    show([Paragraph(tr("Wrote {file}.", file=str(path)))])


def complete_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help=tr("the design file, TOML or JSON"))
    parser.add_argument("out", nargs="?", metavar="OUT", help=tr("the file to write; FILE-complete.toml if left out"))


def complete(arguments: Namespace) -> int:
    from cadroll.output.design_text import design_text

    loaded, source = _load(arguments), Path(arguments.file)
    path = Path(arguments.out) if arguments.out else source.with_name(f"{source.stem}-complete.toml")
    with speaking(loaded.language):
        if os.path.lexists(path):
            raise _in_the_way(path)
        with progress_bar() as progress:
            result = solve(loaded, optimise=False, progress=progress)
        _write_new(path, design_text(result))
        if not result.passed:
            show(terminal_summary(result))
    return PASSED if result.passed else FAILED


def check_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help=tr("the design file, TOML or JSON"))
    parser.add_argument("--json", action="store_true", help=tr("print the result as JSON, and nothing else"))


def output_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("-o", "--output", metavar="DIR", help=tr("the output folder; under outputs/ if left out"))
    parser.add_argument("--formats", metavar="LIST", help=tr("any of {formats}", formats=",".join(FORMATS)))


def design_arguments(parser: ArgumentParser) -> None:
    check_arguments(parser)
    output_arguments(parser)


def _tell(result: Result, arguments: Namespace) -> int:
    if arguments.json:
        show_json(result.to_json())
    else:
        with speaking(result.design.language):
            show(terminal_summary(result))
    return PASSED if result.passed else FAILED


def check(arguments: Namespace) -> int:
    with progress_bar() as progress:
        result = solve(_load(arguments), optimise=False, progress=progress)
    return _tell(result, arguments)


def optimise(arguments: Namespace) -> int:
    with progress_bar() as progress:
        result = api.optimise(_load(arguments), progress=progress)
    return _tell(result, arguments)


def design(arguments: Namespace) -> int:
    loaded = _load(arguments)
    with progress_bar() as progress:
        outputs = api.design(loaded, arguments.output, formats=arguments.formats, progress=progress)
    status = _tell(outputs.result, arguments)
    if not arguments.json:
        with speaking(loaded.language):
            names = ", ".join(path.name for path in outputs.files) or tr("nothing; this design has no such files")
            show([Paragraph(tr("Wrote into {folder}: {names}", folder=str(outputs.folder), names=names))])
    return status
