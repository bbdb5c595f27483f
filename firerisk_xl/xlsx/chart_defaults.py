"""Makes a chart state every setting whose default depends on who reads it.

XlsxWriter writes as Excel 2007 did, and leaves out each setting that has 2007's default. In a
workbook saved by a later Excel, a reader takes the opposite default for many of them: lines are
smoothed, labels show everything, and titles cover the plot.
"""

from __future__ import annotations

import re
from xml.etree import ElementTree

from firerisk_xl.xlsx.repack import repacked

_CHART = "http://schemas.openxmlformats.org/drawingml/2006/chart"
ElementTree.register_namespace("c", _CHART)
ElementTree.register_namespace("a", "http://schemas.openxmlformats.org/drawingml/2006/main")

_AXIS = (
    "axId scaling delete=0 axPos majorGridlines minorGridlines title numFmt majorTickMark=out "
    "minorTickMark=none tickLblPos spPr txPr crossAx crosses crossesAt"
)
# The children of each element, in the order that ECMA-376 prescribes. One with a value is added
# if it is missing. A series or a point is named with its kind of chart.
_CHILDREN = {
    "chartSpace": "date1904 lang roundedCorners=0 style protection chart spPr txPr printSettings",
    "chart": "title autoTitleDeleted=1 plotArea legend plotVisOnly dispBlanksAs=gap "
    "showDLblsOverMax=0",
    "title": "tx layout overlay=0 spPr txPr",
    "legend": "legendPos legendEntry layout overlay=0 spPr txPr",
    "barChart": "barDir grouping varyColors=0 ser gapWidth overlap=0 axId",
    "barChart ser": "idx order tx spPr invertIfNegative=0 dPt dLbls errBars cat val",
    "scatterChart": "scatterStyle varyColors=0 ser axId",
    "scatterChart ser": "idx order tx spPr marker dPt dLbls errBars xVal yVal smooth=0",
    "lineChart": "grouping varyColors=0 ser marker axId",
    "lineChart ser": "idx order tx spPr marker dPt dLbls errBars cat val smooth=0",
    "barChart dPt": "idx invertIfNegative=0 spPr",
    "dLbls": "dLbl numFmt spPr txPr dLblPos showLegendKey=0 showVal=0 showCatName=0 "
    "showSerName=0 showPercent=0 showBubbleSize=0 separator",
    "dLbl": "idx layout tx numFmt spPr txPr dLblPos showLegendKey=0 showVal=0 showCatName=0 "
    "showSerName=0 showPercent=0 showBubbleSize=0 separator",
    "errBars": "errDir errBarType errValType noEndCap=0 plus minus val spPr",
    "catAx": f"{_AXIS} auto lblAlgn lblOffset tickLblSkip tickMarkSkip noMultiLvlLbl=0",
    "valAx": f"{_AXIS} crossBetween majorUnit minorUnit dispUnits",
}
# XlsxWriter copies a cell's text into a chart as it is, also what XML cannot hold.
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_POINTS = re.compile(r'(?:<c:pt idx="\d+"><c:v>[^<]*</c:v></c:pt>)+')
_POINTS_PLACE = "<c:pt />"
_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'


def with_explicit_charts(workbook: bytes) -> bytes:
    """A workbook from XlsxWriter, with charts that look the same wherever they are copied."""

    def change(part: str, data: bytes) -> bytes:
        return explicit_chart(data) if part.startswith("xl/charts/chart") else data

    return repacked(workbook, change)


def explicit_chart(xml: bytes) -> bytes:
    text = _NOT_XML.sub(" ", xml.decode())
    # The points are most of a chart and need no change, so they wait outside the tree.
    points = iter(_POINTS.findall(text))
    root = ElementTree.fromstring(_POINTS.sub(_POINTS_PLACE, text))
    _complete(root, "chartSpace")
    text = ElementTree.tostring(root, "unicode")
    return (_DECLARATION + re.sub(_POINTS_PLACE, lambda _: next(points), text)).encode()


def _complete(element: ElementTree.Element, kind: str) -> None:
    for child in element:
        name = _name(child)
        name = f"{kind.split()[0]} {name}" if name in ("ser", "dPt") else name
        if name in _CHILDREN or name == "plotArea":
            _complete(child, name)
    present = {_name(child) for child in element}
    if kind == "plotArea" or (kind == "dLbl" and "delete" in present):
        return
    if kind == "dLbl":
        # Programs break a long label at widths of their own, and its lines then cover others.
        for body in element.iterfind(".//{*}bodyPr"):
            body.set("wrap", "none")
    values = dict(each.partition("=")[::2] for each in _CHILDREN[kind].split())
    if "title" in present and kind == "chart":
        values["autoTitleDeleted"] = "0"
    for name, value in values.items():
        if value and name not in present:
            ElementTree.SubElement(element, f"{{{_CHART}}}{name}", val=value)
    order = list(values)
    element[:] = sorted(element, key=lambda child: order.index(_name(child)))


def _name(element: ElementTree.Element) -> str:
    return element.tag.rpartition("}")[2]
