"""Drawing sheets. A part says what to draw, in model millimetres; the engine lays it out, checks it and writes it.

`parts/<part>.py` has `drawings(result) -> dict[file stem, Drawing]`, built from `cadroll.drafting.model`:

    plate = Region([(0, 0), (300, 0), (300, 120), (0, 120)], holes=[Circle((60, 60), 40)], hatch="none")
    front = View(
        shapes=[plate, Line([(0, 60), (300, 60)], "centre")],
        annotations=[
            Linear((0, 0), (300, 0), "below", value=length, name="length"),
            Linear((0, 0), (0, 120), "left", value=height, name="height"),
            Diameter((60, 60), 40, value=hole, name="hole", fit="H7"),
            CuttingPlane((200, 0), (200, 120), letter(0)),
        ],
    )
    section = View([Region([(0, 0), (20, 0), (20, 120), (0, 120)])], title=section_title(letter(0)))
    Drawing(stem="plate", title=tr("Plate"), views=[front, section], material="Steel", mass_kg=5.5,
            required={"length": length, "height": height, "hole": hole})

Shapes: `Region` (hatched or not, with holes and cuts), `Line`, `Circle`, `Arc`.
Dimensions: `Linear` (stacked outside the view), `Across` (straight between two faces), `Radius`, `Diameter`.
  Give `value` from the part's own figures: the check compares it with what the points measure, and with `required`.
Other annotations: `Leader`, `Balloon`, `BareText`, `Datum`, `Tolerance`, `Roughness`, `CuttingPlane`, `DetailMark`.
Around the views: `SheetTable`, `Drawing.parts` (the parts list), `Drawing.notes`, `Drawing.legend`.

Nothing is given in paper millimetres. The engine picks the sheet and the scale, and tries each annotation in many
places until it touches nothing. A drawing with no views is a data sheet.

- `comparison.comparison_drawing` builds a before-and-after sheet; `comparison.variant_fields` gives a variant's
  stem, subtitle, mass and warning.
- `turned.TurnedPart` and `prismatic.PrismaticPart` give the views and all the sizes of a plain part, and
  `metals.metal_of` its material and notes. With `Drawing.faces` and `View.axes`, the check follows the chains of sizes.
- `issue.issue_set` numbers a design's drawings and adds their specifications; `issue.issue_sheet` issues one alone.
  Each gives the files and any faults that remain.
  In tests, `tests.drafting.faults.layout_faults`
  gives the faults in both styles; call it, and `drawings`, inside `speaking("ru")` for Russian.
- `parts/roll_views.py` has the roll's shapes and dimensions, for other sheets that show a roll.
"""
