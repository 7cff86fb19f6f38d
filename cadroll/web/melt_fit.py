"""The page that fits a melt's constants: its route and its words."""

from typing import Annotated

from fastapi import APIRouter, Form, Response, UploadFile

from cadroll.i18n import mark
from cadroll.parts.process.melt_fit import fit_table
from cadroll.parts.process.readings import SETTING_LABELS
from cadroll.report.html import html_blocks
from cadroll.report.melt_fit import fit_tables, flow_curve
from cadroll.report.summary import note_text
from cadroll.web.views import encoded, figure_view

WORDS = {
    "fitMelt": mark("Fit a melt"),
    "fitTitle": mark("Constants of the melt"),
    "readings": mark("Readings"),
    "readingsHelp": mark("Paste a table with its headings, or choose a CSV file or a workbook. Examples:"),
    "chooseReadings": mark("Choose a file…"),
    "curveExample": mark("flow curve"),
    "indexExample": mark("melt indices"),
    "pistonExample": mark("piston speeds"),
    "curveHeadings": mark("shear rate [1/s]; viscosity [Pa*s]"),
    "indexHeadings": mark("load [kg]; MVR [cm³/10 min]"),
    "pistonHeadings": mark("length [mm]; diameter [mm]; piston speed [mm/s]; pressure [bar]"),
    "fitOptions": mark("What the table does not give"),
    "fitTemperature": SETTING_LABELS["temperature"],
    "fitDensity": SETTING_LABELS["density"],
    "fitDiameter": SETTING_LABELS["diameter"],
    "fitPiston": SETTING_LABELS["piston_diameter"],
    "fitStroke": SETTING_LABELS["stroke"],
    "fitEnds": mark("End correction, in capillary radii"),
    "fitWaiting": mark("The flow curve and the constants will appear here."),
    "useMelt": mark("Use in the design"),
    "useHelp": mark("Replaces the flow constants of the design's melt; its heat data stay."),
    "useNeeds": mark("To use it, give the temperature of the test."),
    "useNoDesign": mark("To use it, open a design first."),
}

routes = APIRouter()
Option = Annotated[str, Form()]


@routes.post("/api/fit-melt")
def fit(
    table: UploadFile,
    sheet: Option = "",
    temperature: Option = "",
    density: Option = "",
    diameter: Option = "",
    piston_diameter: Option = "",
    stroke: Option = "",
    end_correction: Option = "",
) -> Response:
    options = {"temperature": temperature, "density": density, "end_correction": end_correction}
    options |= {"diameter": diameter, "piston_diameter": piston_diameter, "stroke": stroke}
    given = {name: text for name, text in options.items() if text}
    found = fit_table(table.file.read(), table.filename or "", sheet or None, given)
    points, constants = fit_tables(found)
    view = {
        "figure": figure_view(flow_curve(found)),
        "tables": html_blocks([constants, points]),
        "cautions": [note_text(note) for note in found.notes if note.kind == "warning"],
        "assumptions": [note.text for note in found.notes if note.kind != "warning"],
        "melt": found.melt,
    }
    return Response(encoded(view), media_type="application/json")
