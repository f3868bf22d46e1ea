"""methodlab verify"""

import json
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from .._errors import one_of
from .._io.formats import FORMATS
from .._present.tables import table
from .._verify.claims import method_files
from .._verify.verify import verify as run_checks
from .output import AsJson, Output, check_outputs, emit, progress


def verify(
    claims: Annotated[
        Path | None, Argument(help="A claims file (TOML). Without one, Plato's paper.")
    ] = None,
    format: Annotated[
        str, Option(help="terminal, markdown, latex, html, csv or json")
    ] = "terminal",
    as_json: AsJson = False,
    output: Output = None,
) -> None:
    """Recompute what a source claims of its methods. Exit status 1 if a claim is refuted."""
    needed = method_files(claims) if output and claims and claims.is_file() else []
    check_outputs([claims, *needed], output)
    one_of(format, FORMATS, "format")
    with progress("verifying") as advance:
        result = run_checks(None if claims is None else str(claims), progress=advance)
    wants_json = as_json or format == "json"
    emit(
        json.dumps(result.as_dict(), indent=2) if wants_json else table(result, format=format),
        output,
    )
    if not result.ok:
        raise Exit(1)
