"""The command for the public catalogue."""

from contextlib import closing, suppress
from pathlib import Path

import click

from isis.cli import options, output
from isis.errors import IsisError

_LOOPBACK = "127.0.0.1"
_THREADS = 8
# SRU and OAI-PMH may post their few arguments.
_LONGEST_POST = 8192


@click.command()
@click.argument("location", metavar="DB", type=options.PATH)
@click.option("--port", type=click.IntRange(0, 65535), default=8000, show_default=True, help="0 takes any free port.")
@click.option("--host", default=_LOOPBACK, show_default=True, help="0.0.0.0 lets other machines in.")
@options.encoding
@options.profile
def serve(location: Path, port: int, host: str, encoding: str | None, profile: str | None) -> None:
    """Serve a read-only public catalogue to web browsers, until Ctrl-C.

    The [public] table of DB.toml says which fields and formats visitors may see.
    Other programs can search it at /sru and harvest it at /oai.

    \b
    isis serve CDS --port 8080
    """
    import logging
    import socket

    from waitress.server import BaseWSGIServer, create_server

    from isis.opac.helpers import start_helpers
    from isis.system import allocator
    from isis.web.app import create_app
    from isis.web.channel import PatientChannel

    allocator.share_among_threads()
    app = create_app(location, encoding, profile)
    if host == _LOOPBACK:
        # Otherwise a page from elsewhere could reach it by pointing its own name at this address.
        app.config["TRUSTED_HOSTS"] = [_LOOPBACK, "localhost"]
    # Visitors who wait their turn are not worth a warning each.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    try:
        listener = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise IsisError(f"Cannot listen on {host}, port {port}: {reason}. Choose another --port or --host.") from None
    catalogue = app.extensions["isis"]
    site = catalogue.site()
    address = f"http://{host}:{listener.getsockname()[1]}/"
    output.say(f"Serving {site.title} at {address} (Ctrl-C stops it).", f"Public fields: {site.fields_named()}.")
    log = logging.getLogger("isis.catalogue")
    log.setLevel(logging.INFO)
    log.addHandler(logging.StreamHandler())
    log.propagate = False

    def run() -> None:
        server = create_server(app, sockets=[listener], threads=_THREADS, max_request_body_size=_LONGEST_POST, ident="")
        assert isinstance(server, BaseWSGIServer)
        server.channel_class = PatientChannel
        catalogue.watch()
        server.run()

    with suppress(KeyboardInterrupt), closing(catalogue):
        start_helpers(catalogue, run)
        run()
