"""Gusset in FreeCAD: says what moves and what fights in a sketch, and mends it.

Run it while a sketch is open or selected. It needs FreeCAD 1.0 or later, and the `gusset` program.
`gusset install-macro` puts it in FreeCAD's macro folder.
"""

from __future__ import annotations

import io
import json
import math
import os
import re
import shutil
import subprocess
import tempfile
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from enum import IntEnum
from typing import Any, NamedTuple

import FreeCAD
import Sketcher

INSTALLED_PROGRAM = ""
PATIENCE_IN_SECONDS = 120
# In millimetres. Points that are nearer are one, and a mended sketch may move no further.
SAME_PLACE = 1e-5
DOCUMENT = (
    '<?xml version="1.0" encoding="utf-8"?>\n<Document>'
    '<Objects><Object type="Sketcher::SketchObject" name="Sketch"/></Objects>'
    '<ObjectData><Object name="Sketch">{}</Object></ObjectData></Document>'
)

# FreeCAD's objects have no static types.
Sketch = Any
Constraint = Any
Answer = dict[str, Any]


class GussetError(Exception):
    """Says why nothing was changed."""


class Part(IntEnum):
    WHOLE = 0
    START = 1
    END = 2
    CENTRE = 3


class Element(NamedTuple):
    """A piece of geometry, or a point of it. Outside geometry has negative numbers."""

    geometry: int
    part: Part = Part.WHOLE


ORIGIN = Element(-1, Part.START)
DATUMS = {"origin": ORIGIN, "x axis": Element(-1), "y axis": Element(-2)}


def program() -> str:
    """The one that GUSSET names, or else the one that installed this macro, or else one on the PATH."""
    chosen = os.environ.get("GUSSET")
    candidates = [chosen] if chosen else [INSTALLED_PROGRAM, "gusset"]
    for candidate in filter(None, candidates):
        if path := shutil.which(candidate):
            return path
    raise GussetError(
        f"The program {candidates[-1]} was not found. Install Gusset, and run `gusset install-macro` again."
    )


def ask(sketch: Sketch, *arguments: str) -> Answer:
    """Runs a command of Gusset on the sketch as it is now."""
    if "ExternalGeo" not in sketch.PropertiesList:
        raise GussetError("This macro needs FreeCAD 1.0 or later.")
    # Content rounds to six digits, which would make redundant dimensions conflict.
    with zipfile.ZipFile(io.BytesIO(sketch.dumpContent())) as dump:
        content = dump.read("Persistence.xml").decode()
    properties = content[content.index("<Content>") + len("<Content>") : content.rindex("</Content>")]
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "sketch.FCStd")
        with zipfile.ZipFile(path, "w") as document:
            document.writestr("Document.xml", DOCUMENT.format(properties))
        try:
            run = subprocess.run(
                [program(), *arguments, path, "--json"],
                capture_output=True,
                timeout=PATIENCE_IN_SECONDS,
                check=False,
            )
        except (OSError, subprocess.TimeoutExpired) as cause:
            raise GussetError(f"Gusset could not be run: {cause}") from cause
    if run.returncode != 0:
        said = run.stderr.decode(errors="replace").strip()
        raise GussetError(f"Gusset failed with status {run.returncode}. {said}".strip())
    try:
        answer: Answer = json.loads(run.stdout)
        answer["object_sources"].keys()
    except (ValueError, LookupError, TypeError, AttributeError) as cause:
        raise GussetError("Gusset's answer could not be read. It may be older than this macro.") from cause
    return answer


def constraint_number(source: str) -> int:
    """From 1, as in "Constraint7 (Width)"."""
    return int(source.split(" ")[0].removeprefix("Constraint"))


@dataclass
class Verdict:
    text: str
    # Both are names that FreeCAD can select, such as Constraint7 and Edge3.
    fighting: list[str]
    moving: list[str]
    freedoms: int
    redundancy: int
    is_satisfied: bool


def diagnose(sketch: Sketch) -> Verdict:
    answer = ask(sketch, "analyze")
    witness, sources = answer["witness"], answer["sources"]
    is_satisfied = answer["dimensions"]["status"] == "satisfied"
    indices = witness["dependent"] if is_satisfied else answer["dimensions"]["conflicting"]
    numbers = sorted({constraint_number(sources[str(index)]) for index in indices if str(index) in sources})
    clusters = (
        answer["position"]["clusters"] if is_satisfied else [cluster["objects"] for cluster in witness["clusters"]]
    )
    held = {name for cluster in clusters if "ground" in cluster for name in cluster}
    loose = [source for name, source in answer["object_sources"].items() if name not in held]
    # A spline or an ellipse moves with its points.
    moving = [found[1] for source in loose if (found := re.search(r"\b((?:Edge|Vertex)\d+)$", source))]
    freedoms = witness["freedoms"]
    lines = [answer["summary"], f"Degrees of freedom: {freedoms}."]
    if numbers:
        listed = ", ".join(map(str, numbers))
        lines.append(f"Constraints {'that depend on each other' if is_satisfied else 'in conflict'}: {listed}.")
    lines += [notice for notice in answer["notices"] if not notice.startswith("Changed")]
    fighting = [f"Constraint{number}" for number in numbers]
    return Verdict(
        "\n".join(lines), fighting, list(dict.fromkeys(moving)), freedoms, witness["redundancy"], is_satisfied
    )


def vertices(sketch: Sketch) -> Iterator[Element]:
    """Those of the sketch's own geometry, in the order of their numbers."""
    index = 0
    while (vertex := sketch.getGeoVertexIndex(index))[0] >= 0:
        yield Element(vertex[0], Part(vertex[1]))
        index += 1


def place(sketch: Sketch, point: Element) -> Any:
    return sketch.getPoint(point.geometry, int(point.part))


class Translator:
    """Turns the constraints of Gusset's answer into FreeCAD's."""

    def __init__(self, sketch: Sketch, answer: Answer) -> None:
        self.sketch = sketch
        self.answer = answer
        self.vertices = list(vertices(sketch))
        self.helpers = [(one.First, one.Second) for one in sketch.Constraints if one.Type == "InternalAlignment"]

    def element(self, name: str) -> Element:
        source = self.answer["object_sources"].get(name, "")
        if name in DATUMS:
            return DATUMS[name]
        if found := re.fullmatch(r"Vertex(\d+)", source):
            return self.vertices[int(found[1]) - 1]
        if found := re.fullmatch(r"Edge(\d+)", source):
            return Element(int(found[1]) - 1)
        if found := re.fullmatch(r"(?:(start|end|centre) of )?ExternalEdge(\d+)", source):
            return Element(-2 - int(found[2]), Part[(found[1] or "whole").upper()])
        if found := re.fullmatch(r"(?:pole|end of the).* of Edge(\d+)", source):
            # FreeCAD shows that point as one of the curve's helpers.
            own = {helper for helper, curve in self.helpers if curve == int(found[1]) - 1}
            at = FreeCAD.Vector(*self.answer["objects"][name]["at"], 0)
            for vertex in self.vertices:
                if vertex.geometry in own and place(self.sketch, vertex).distanceToPoint(at) < SAME_PLACE:
                    return vertex
        raise LookupError(name)

    def is_circle(self, name: str) -> bool:
        return "center" in self.answer["objects"][name]

    def point(self, name: str) -> Element:
        """A circle stands for its centre."""
        element = self.element(name)
        return Element(element.geometry, Part.CENTRE) if self.is_circle(name) else element

    def along(self, kind: str, start: Element, end: Element) -> Constraint:
        """FreeCAD's distance along an axis has a sign, and reads best when that is positive."""
        gap = (place(self.sketch, end) - place(self.sketch, start))["XY".index(kind[-1])]
        return new(kind, *((start, end) if gap >= 0 else (end, start)), value=abs(gap))

    def tangency(self, first: Element, second: Element) -> Constraint:
        """Where the curves are joined, it must be stated at the joint, or FreeCAD would take it for redundant."""
        ends = [vertex for vertex in self.vertices if vertex.part != Part.CENTRE]
        for end in (end for end in ends if end.geometry in (first.geometry, second.geometry)):
            other = first if end.geometry == second.geometry else second
            if self.sketch.isPointOnCurve(other.geometry, *place(self.sketch, end)[:2]):
                return new("TangentViaPoint", first, second, end)
        return new("Tangent", first, second)

    def constraints(self, added: Answer) -> list[Constraint]:
        """Raises LookupError for one that FreeCAD cannot state."""
        kind, names, value = added["kind"], added["objects"], added["value"]
        elements, points = [self.element(name) for name in names], [self.point(name) for name in names]
        simplest_first = sorted(points, key=lambda element: element.part == Part.WHOLE)
        curves = [element for element in elements if element.part == Part.WHOLE]
        match kind:
            case "Horizontal" | "Vertical" | "Parallel" | "Perpendicular":
                return [new(kind, *elements)]
            case "SameX" | "SameY":
                return [new("Vertical" if kind == "SameX" else "Horizontal", *points)]
            case "Concentric":
                return [new("Coincident", *points)]
            case "On":
                ordered = sorted(elements, key=lambda element: element.part == Part.WHOLE)
                return [new(["Coincident", "PointOnObject", "Tangent"][len(curves)], *ordered)]
            case "Tangent":
                return [self.tangency(*elements)]
            case "EqualRadius":
                return [new("Equal", *elements)]
            case "EqualLength" if [point.geometry for point in points[::2]] == [p.geometry for p in points[1::2]]:
                return [new("Equal", *(Element(point.geometry) for point in points[::2]))]
            case "Symmetric":
                return [new(kind, *points)]
            case "Midpoint":
                return [new("Symmetric", points[1], points[2], points[0])]
            case "Radius" | "Diameter" if any(helper == elements[0].geometry for helper, _ in self.helpers):
                return [new("Weight", *elements, value=value / (2 if kind == "Diameter" else 1))]
            case "Radius" | "Diameter":
                return [new(kind, *elements, value=value)]
            case "DistanceX" | "DistanceY":
                return [self.along(kind, *points)]
            case "Distance" if simplest_first[0].part == Part.WHOLE:
                # The lines are parallel already.
                own, other = sorted(elements, reverse=True)
                return [new(kind, Element(own.geometry, Part.START), other, value=value)]
            case "Distance":
                return [new(kind, *simplest_first, value=value)]
            case "RimDistance":
                in_order = sorted(
                    names, key=lambda name: (self.element(name).part == Part.WHOLE, not self.is_circle(name))
                )
                return [new("Distance", *map(self.element, in_order), value=value)]
            case "Angle":
                ordered = elements if value <= 180 else elements[::-1]
                return [new(kind, *ordered, value=math.radians(min(value, 360 - value)))]
            case "Fixed" if curves:
                return [new("Block", *curves)]
            case "Fixed":
                return [self.along(axis, ORIGIN, elements[0]) for axis in ("DistanceX", "DistanceY")]
        raise LookupError(kind)


def new(kind: str, *elements: Element, value: float | None = None) -> Constraint:
    numbers = [int(number) for element in elements for number in (element if element.part else element[:1])]
    return Sketcher.Constraint(kind, *numbers, *([] if value is None else [float(value)]))


@contextmanager
def one_step(sketch: Sketch, name: str) -> Iterator[None]:
    """FreeCAD can undo all that is done inside as one step. If that fails, it is undone at once."""
    document = sketch.Document
    # A document that was opened without a window keeps no history.
    document.UndoMode = 1
    document.openTransaction(name)
    try:
        yield
    except BaseException:
        document.abortTransaction()
        sketch.solve()
        raise
    document.commitTransaction()


def is_bound(sketch: Sketch, number: int) -> bool:
    """Whether a constraint has a name or an expression."""
    paths = {path.lstrip(".") for path, _ in sketch.ExpressionEngine}
    return bool(sketch.Constraints[number - 1].Name) or f"Constraints[{number - 1}]" in paths


def remove_redundancy(sketch: Sketch) -> str:
    """Deletes the constraints that the others imply, and says what it did."""
    verdict = diagnose(sketch)
    if not verdict.is_satisfied:
        raise GussetError("Some constraints conflict. Change or delete one of those first.")
    answer = ask(sketch, "prune")
    # One of FreeCAD's constraints can be several of Gusset's, and goes only if they all do.
    sources = {removed["source"] for removed in answer["removed"]} - {None, *answer["sources"].values()}
    # An expression anywhere in the document can refer to a name, and would break without it.
    numbers = sorted(number for number in map(constraint_number, sources) if not is_bound(sketch, number))
    if not sources:
        raise GussetError("No constraint can be deleted whole: without any one of them, something would move.")
    if not numbers:
        raise GussetError(f"These could go, but have a name or an expression: {', '.join(sorted(sources))}.")
    sketch.solve()
    freedoms = sketch.DoF
    with one_step(sketch, "Remove redundancy"):
        # This call renumbers the expressions too.
        for number in reversed(numbers):
            sketch.delConstraint(number - 1)
        sketch.solve()
        if sketch.DoF > max(freedoms, verdict.freedoms):
            raise GussetError("Without the constraints that Gusset would delete, FreeCAD finds the sketch looser.")
    report = f"Deleted {'constraint' if len(numbers) == 1 else 'constraints'} {', '.join(map(str, numbers))}."
    left = sorted({*sketch.RedundantConstraints, *sketch.PartiallyRedundantConstraints})
    return f"{report} FreeCAD still finds redundancy in {', '.join(map(str, left))}." if left else report


def make_rigid(sketch: Sketch) -> str:
    """Adds the constraints that leave no freedom, at the values that are drawn, and says what it did."""
    if sketch.solve() != 0:
        raise GussetError("FreeCAD cannot solve the sketch as it is. Remove its redundancy or its conflict first.")
    if sketch.DoF == 0:
        raise GussetError("The sketch is fully constrained already.")
    drawn = [(vertex, place(sketch, vertex)) for vertex in vertices(sketch)]
    with one_step(sketch, "Make rigid"):
        known = sketch.ConstraintCount
        for index, geometry in enumerate(sketch.Geometry):
            # Only the poles and the axes that FreeCAD shows can be constrained.
            if re.search("BSpline|Ellipse", geometry.TypeId):
                sketch.exposeInternalGeometry(index)
        answer = ask(sketch, "complete", "--anchor")
        translator = Translator(sketch, answer)
        constraints = []
        for added in answer["added"]:
            try:
                constraints += translator.constraints(added)
            except LookupError:
                # The freedom that it would have taken is reported below.
                continue
        sketch.addConstraint(constraints)
        if sketch.solve() != 0 or any(place(sketch, end).distanceToPoint(at) > SAME_PLACE for end, at in drawn):
            raise GussetError("FreeCAD does not accept the constraints that Gusset proposes.")
        if sketch.ConstraintCount == known:
            raise GussetError("Gusset has nothing to add that FreeCAD can state.")
    left = f"Degrees of freedom left: {sketch.DoF}." if sketch.DoF else "The sketch is fully constrained."
    return f"Constraints added: {sketch.ConstraintCount - known}. {left}"


def chosen_sketch(gui: Any) -> Sketch:
    edited = gui.ActiveDocument and gui.ActiveDocument.getInEdit()
    for candidate in ([edited.Object] if edited else []) + gui.Selection.getSelection():
        if candidate.isDerivedFrom("Sketcher::SketchObject"):
            return candidate
    raise GussetError("Open or select a sketch first.")


def select(gui: Any, sketch: Sketch, names: list[str]) -> None:
    if not gui.ActiveDocument.getInEdit():
        gui.ActiveDocument.setEdit(sketch.Name)
    gui.Selection.clearSelection()
    for name in names:
        gui.Selection.addSelection(sketch.Document.Name, sketch.Name, name)


def main() -> None:
    # Neither is there when FreeCAD runs without a window.
    import FreeCADGui
    from PySide.QtWidgets import QMessageBox

    window = FreeCADGui.getMainWindow()
    try:
        sketch = chosen_sketch(FreeCADGui)
        verdict = diagnose(sketch)
        select(FreeCADGui, sketch, verdict.fighting or verdict.moving)
        box = QMessageBox(QMessageBox.NoIcon, f"Gusset: {sketch.Label}", verdict.text, QMessageBox.Close, window)
        if verdict.fighting or verdict.moving:
            box.setInformativeText("Those constraints are selected." if verdict.fighting else "What moves is selected.")
        offers: list[tuple[str, bool, Callable[[Sketch], str]]] = [
            ("Remove redundancy", verdict.is_satisfied and verdict.redundancy > 0, remove_redundancy),
            ("Make rigid", verdict.is_satisfied and verdict.freedoms > 0 and sketch.solve() == 0, make_rigid),
        ]
        buttons = [
            (box.addButton(label, QMessageBox.ActionRole), mend) for label, is_of_use, mend in offers if is_of_use
        ]
        box.exec()
        for mend in (mend for button, mend in buttons if box.clickedButton() == button):
            FreeCADGui.Selection.clearSelection()
            report = mend(sketch)
            sketch.Document.recompute()
            QMessageBox.information(window, "Gusset", f"{report}\nUndo takes it back.")
    except GussetError as error:
        QMessageBox.warning(window, "Gusset", f"{error}\nNothing was changed.")


if __name__ == "__main__":
    main()
