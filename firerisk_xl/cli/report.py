"""The commands for the Word report, and for a firm's own settings."""

from __future__ import annotations

import json
from pathlib import Path

import click

from firerisk_xl.cli.common import (
    FILE,
    WROTE,
    detail_option,
    progress_bar,
    said,
    site_argument,
    tell,
    write_output,
)
from firerisk_xl.cli.site import _site_in, branding_for
from firerisk_xl.problems import FileError
from firerisk_xl.text import Text

_NOT_DOCX = Text("{path}: the name must end in .docx.", "{path}: namnet måste sluta på .docx.")
_IS_TEMPLATE = Text(
    "{path} is the template, which would be lost. Choose another name.",
    "{path} är mallen, som skulle gå förlorad. Välj ett annat namn.",
)


@click.command()
@site_argument
@click.option("-o", "--output", metavar="REPORT.docx", type=FILE, required=True, help="The report.")
@click.option("--template", metavar="FIRM.docx", type=FILE, help="The firm's Word template.")
@click.option(
    "--page",
    "pages",
    metavar="NAME",
    multiple=True,
    help="A page for the appendix, in place of the setting Appendix; repeat it for more.",
)
@click.option("--all", "everything", is_flag=True, help="Put every page in the appendix.")
@detail_option
def report(
    path: Path,
    output: Path,
    template: Path | None,
    pages: tuple[str, ...],
    everything: bool,
    detailed: tuple[str, ...],
) -> None:
    """Write the report as a Word document."""
    from firerisk_xl.analysis.study import Study
    from firerisk_xl.firm import firm_template
    from firerisk_xl.pages.report.outline import word_outline
    from firerisk_xl.word.document import word_report
    from firerisk_xl.word.template import open_template
    from firerisk_xl.xlsx.package import open_package
    from firerisk_xl.xlsx.save import ensure_writable, is_same_file

    if pages and everything:
        raise click.UsageError("Give either --page or --all.")
    site = _site_in(open_package(path), detailed)
    if output.suffix.lower() != ".docx":
        raise FileError(_NOT_DOCX.format(path=str(output)))
    ensure_writable(output)
    if template := template or firm_template(site.settings):
        open_template(template)  # a fault in it should not wait for the analyses
        if is_same_file(output, template):
            raise FileError(_IS_TEMPLATE.format(path=str(output)))
    tell(site.problems)
    branding = branding_for(site, path)
    with progress_bar() as progress:
        outline = word_outline(Study(site, progress=progress), branding, pages, everything)
    write_output(word_report(outline, template), output)
    click.echo(said(WROTE.format(path=output)))


@click.command()
@click.option("--name", help="The firm's name.")
@click.option("--author", help="Who signs the reports.")
@click.option("--colour", "--color", metavar="#RRGGBB", help="Of headings and tables.")
@click.option("--logo", metavar="PICTURE", help="A PNG or JPEG file.")
@click.option("--template", metavar="FIRM.docx", help="The firm's Word template.")
def firm(**given: str | None) -> None:
    """Set what all sites' reports get, or show it. An empty value, "", removes one."""
    from firerisk_xl import firm as own
    from firerisk_xl.model.report import NOT_A_COLOUR, hex_colour
    from firerisk_xl.word.template import open_template
    from firerisk_xl.xlsx import faults
    from firerisk_xl.xlsx.save import write_file

    folder, settings = own.firm_folder(), own.firm_settings()
    if (colour := given["colour"]) and not hex_colour(colour):
        raise click.BadParameter(NOT_A_COLOUR.format(typed=colour).en, param_hint="--colour")
    typed = {
        "firm": given["name"],
        "author": given["author"],
        "colour": colour and hex_colour(colour),
    }
    settings |= {key: value for key, value in typed.items() if value is not None}
    # Copies are kept, so that the reports do not depend on where the originals lie.
    files: dict[str, bytes] = {}
    if (logo := given["logo"]) is not None:
        files[own.LOGO] = own.read_picture(Path(logo)).data if logo else b""
    if (template := given["template"]) is not None:
        files[own.TEMPLATE] = b""
        if template and open_template(Path(template)):
            files[own.TEMPLATE] = Path(template).read_bytes()
    if any(value is not None for value in typed.values()):
        files[own.SETTINGS] = json.dumps(settings, indent=1, ensure_ascii=False).encode()
    try:
        for name, data in files.items():
            folder.mkdir(parents=True, exist_ok=True)
            if data:
                write_file(data, folder / name, overwrite=True)
            else:
                (folder / name).unlink(missing_ok=True)
    except OSError as error:
        raise faults.system_fault(folder, error) from error
    click.echo(f"Kept in {folder}")
    for key in typed:
        click.echo(f"  {key:9} {settings.get(key) or '–'}")
    for key, name in (("logo", own.LOGO), ("template", own.TEMPLATE)):
        click.echo(f"  {key:9} {'yes' if (folder / name).is_file() else '–'}")
