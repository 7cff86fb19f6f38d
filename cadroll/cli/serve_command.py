"""`serve`."""

from argparse import ArgumentParser, Namespace
from importlib.util import find_spec

from cadroll.cli.statuses import PASSED
from cadroll.i18n import tr
from cadroll.inputs.errors import refusal

# The browser keeps unsaved work by address, so the port stays the same when it can.
USUAL_PORT = 8160


def arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--port", type=int, help=tr("the port; {port} or the next free one if left out", port=USUAL_PORT)
    )
    parser.add_argument("--no-browser", action="store_true", help=tr("print the address, and open no browser"))


def run(arguments: Namespace) -> int:
    if not all(map(find_spec, ("fastapi", "python_multipart", "uvicorn"))):
        raise refusal("", tr('The workbench needs the web extra; in the cadroll folder run: pip install ".[web]"'))
    from cadroll.web.server import serve

    ports = range(USUAL_PORT, USUAL_PORT + 20) if arguments.port is None else [arguments.port]
    serve(ports, arguments.lang, browser=not arguments.no_browser)
    return PASSED
