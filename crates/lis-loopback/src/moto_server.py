"""Serves a folder as the bucket `lake`, prints the endpoint, and ends when its input does."""

import logging
import sys
import threading
from pathlib import Path

from moto.core import DEFAULT_ACCOUNT_ID
from moto.moto_server.werkzeug_app import create_backend_app
from moto.s3.models import s3_backends
from werkzeug.serving import make_server


def main(folder: Path) -> None:
    logging.getLogger("werkzeug").setLevel(logging.ERROR)
    # Filling the back end directly is a hundred times quicker than uploading.
    backend = s3_backends[DEFAULT_ACCOUNT_ID]["aws"]
    backend.create_bucket("lake", "us-east-1")
    for path in folder.rglob("*"):
        if path.is_file():
            backend.put_object(
                "lake", path.relative_to(folder).as_posix(), path.read_bytes()
            )
    server = make_server("127.0.0.1", 0, create_backend_app("s3"), threaded=True)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    print(f"http://127.0.0.1:{server.server_port}", flush=True)
    sys.stdin.read()


main(Path(sys.argv[1]))
