"""`volkit fetch`."""

from pathlib import Path
from typing import Annotated

import typer

from volkit.errors import one_of


def fetch(
    data_dir: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Where to write; the book's default if omitted."),
    ] = None,
    only: Annotated[
        list[str] | None,
        typer.Option(metavar="FILE", help="Fetch this file alone. May be repeated."),
    ] = None,
    refresh: Annotated[
        bool, typer.Option("--refresh", help="Fetch earlier downloads again.")
    ] = False,
    mirror: Annotated[
        str | None, typer.Option(metavar="URL", help="Fetch each file from URL/host/path instead.")
    ] = None,
    timeout: Annotated[float, typer.Option(help="Seconds to wait for a server.")] = 30.0,
    retries: Annotated[int, typer.Option(help="Further tries after a passing failure.")] = 2,
) -> None:
    """Download the full edition's data from its public sources."""
    from rich.progress import BarColumn, DownloadColumn, Progress

    from volkit.data.downloads import DOWNLOADS
    from volkit.data.fetch import RECORD
    from volkit.data.fetch import fetch as fetch_files
    from volkit.data.folder import download_folder

    by_file = {download.file: download for download in DOWNLOADS}
    wanted = [by_file[one_of("file", name, by_file)] for name in only or by_file]
    folder, failed = data_dir or download_folder(), 0
    bar = Progress("{task.description}", BarColumn(), DownloadColumn(), transient=True)
    with bar:
        task = bar.add_task("connecting", total=None)
        for outcome in fetch_files(
            folder,
            wanted,
            refresh=refresh,
            mirror=mirror,
            timeout=timeout,
            retries=retries,
            progress=lambda file, done, total: bar.update(
                task, description=file, completed=done, total=total
            ),
        ):
            failed += outcome.status == "failed"
            print(f"{outcome.status:<8}{outcome.file:<18}{outcome.detail}")
    if failed:
        print(f"{failed} of {len(wanted)} failed. Run the command again to try those alone.")
        raise typer.Exit(1)
    print(f"The files are in {folder}; {RECORD} there lists their sources and terms.")
