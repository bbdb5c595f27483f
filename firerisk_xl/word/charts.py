"""Native Word charts: the one that a sheet would get, with a small workbook of its own data."""

from __future__ import annotations

import io
import re
import zipfile
from dataclasses import replace
from typing import Any

from docx.opc.constants import CONTENT_TYPE, NAMESPACE, RELATIONSHIP_TYPE
from docx.opc.part import Part
from docx.oxml.ns import nsmap

from firerisk_xl.pages.canvas import Canvas
from firerisk_xl.pages.chart_data import ChartData
from firerisk_xl.pages.charts import Chart, Series
from firerisk_xl.text import Language
from firerisk_xl.word.markup import EMUS, attribute
from firerisk_xl.xlsx.render import render

_PRINTING = re.compile("<c:printSettings>.*</c:printSettings>", re.DOTALL)


def _with_equal_lengths(chart: Chart) -> Chart:
    """LibreOffice Writer loses a series that is followed by a longer one, so gaps fill them out."""
    longest = max(len(series.x) for series in chart.series)

    def filled(series: Series) -> Series:
        more = longest - len(series.x)
        xs: list[Any] = [*series.x, *list(series.x[-1:]) * more]
        ends = [*series.upper, *[0] * more] if series.upper else ()
        return replace(series, x=xs, y=[*series.y, *[None] * more], upper=ends)

    return replace(chart, series=list(map(filled, chart.series)))


def chart_run(
    document: Any, chart: Chart, size: tuple[int, int], language: Language, described: str, n: int
) -> str:
    """Adds the chart's parts, and returns the run that shows it. `n` is the drawing's id."""
    canvas = Canvas("Data")
    ChartData(canvas, 0, language).place(_with_equal_lengths(chart), 0, 0, *size)
    with zipfile.ZipFile(io.BytesIO(render([canvas]))) as workbook:
        xml = workbook.read("xl/charts/chart1.xml").decode()
    package = document.part.package
    name = package.next_partname("/word/embeddings/chart%d.xlsx")
    data = Part(name, CONTENT_TYPE.SML_SHEET, render([replace(canvas, charts=[])]), package)
    link = (
        f'<c:externalData xmlns:r="{NAMESPACE.OFC_RELATIONSHIPS}" r:id="rId1">'
        '<c:autoUpdate val="0"/></c:externalData>'
    )
    name = package.next_partname("/word/charts/chart%d.xml")
    part = Part(name, CONTENT_TYPE.DML_CHART, _PRINTING.sub(link, xml).encode(), package)
    part.rels.add_relationship(RELATIONSHIP_TYPE.PACKAGE, data, "rId1")
    relation = document.part.relate_to(part, RELATIONSHIP_TYPE.CHART)
    return (
        '<w:r><w:drawing><wp:inline distT="0" distB="0" distL="0" distR="0">'
        f'<wp:extent cx="{EMUS * size[0]}" cy="{EMUS * size[1]}"/>'
        f'<wp:docPr id="{n}" name="Chart {n}" descr={attribute(described)}/>'
        f'<a:graphic><a:graphicData uri="{nsmap["c"]}"><c:chart r:id="{relation}"/>'
        "</a:graphicData></a:graphic></wp:inline></w:drawing></w:r>"
    )
