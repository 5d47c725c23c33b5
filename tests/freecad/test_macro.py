"""The macro in real FreeCAD. `.ci/freecad` runs this with freecadcmd, and names the installed macro in GUSSET_MACRO."""

import importlib.machinery
import importlib.util
import math
import os
import random
import sys
import tempfile
import unittest
from pathlib import Path
from unittest import mock

import FreeCAD
import Part
from Sketcher import Constraint

loader = importlib.machinery.SourceFileLoader("gusset_macro", os.environ["GUSSET_MACRO"])
macro = sys.modules[loader.name] = importlib.util.module_from_spec(importlib.util.spec_from_loader(loader.name, loader))
loader.exec_module(macro)


def at(x, y):
    return FreeCAD.Vector(x, y, 0)


def arc(x, y, radius, start, end):
    return Part.ArcOfCircle(Part.Circle(at(x, y), FreeCAD.Vector(0, 0, 1), radius), start, end)


def state(sketch):
    constraints = [(one.Type, one.First, one.Second, one.Value) for one in sketch.Constraints]
    return constraints, sketch.GeometryCount, sorted(sketch.ExpressionEngine)


class MacroTest(unittest.TestCase):
    def setUp(self):
        self.document = FreeCAD.newDocument()
        self.addCleanup(FreeCAD.closeDocument, self.document.Name)

    def sketch(self, geometry, constraints=()):
        sketch = self.document.addObject("Sketcher::SketchObject", "Sketch")
        sketch.addGeometry(geometry)
        sketch.addConstraint([Constraint(*one) for one in constraints])
        sketch.solve()
        return sketch

    def polygon(self, corners, constraints=()):
        count = len(corners)
        edges = [Part.LineSegment(at(*corners[i]), at(*corners[(i + 1) % count])) for i in range(count)]
        return self.sketch(edges, [("Coincident", i, 2, (i + 1) % count, 1) for i in range(count)] + list(constraints))

    def rectangle(self, width, *constraints):
        square = [("Horizontal", 0), ("Vertical", 1), ("Horizontal", 2), ("Vertical", 3), ("Coincident", 0, 1, -1, 1)]
        return self.polygon([(0, 0), (width, 0), (width, 20), (0, 20)], square + list(constraints))

    def assert_made_rigid(self, sketch):
        before = state(sketch)
        self.assertEqual(macro.diagnose(sketch).freedoms, sketch.DoF)
        self.assertIn("fully constrained", macro.make_rigid(sketch))
        self.assertEqual((sketch.solve(), sketch.DoF, sketch.PartiallyRedundantConstraints), (0, 0, []))
        self.document.undo()
        self.assertEqual(state(sketch), before)

    def test_what_moves_goes_by_freecads_names(self):
        verdict = macro.diagnose(self.rectangle(40, ("Distance", 0, 40.0)))
        self.assertEqual((verdict.freedoms, verdict.fighting), (1, []))
        self.assertEqual(set(verdict.moving), {"Edge3", "Vertex4", "Vertex5", "Vertex6", "Vertex7"})

    def test_a_conflict_names_its_constraints_and_is_not_mended(self):
        sketch = self.rectangle(40, ("Distance", 1, 20.0), ("Distance", 0, 40.0), ("Distance", 2, 45.0))
        verdict, before = macro.diagnose(sketch), state(sketch)
        self.assertFalse(verdict.is_satisfied)
        self.assertLessEqual({"Constraint11", "Constraint12"}, set(verdict.fighting))
        self.assertNotIn("Constraint10", verdict.fighting)
        for mend in (macro.remove_redundancy, macro.make_rigid):
            self.assertRaises(macro.GussetError, mend, sketch)
        self.assertEqual(state(sketch), before)

    def test_values_of_many_digits_do_not_conflict(self):
        width = 100 / 3
        dimensions = [("Distance", 0, width), ("Distance", 1, 20.0), ("Distance", 0, 1, 1, 2, math.hypot(width, 20))]
        verdict = macro.diagnose(self.rectangle(width, *dimensions))
        self.assertEqual((verdict.is_satisfied, verdict.redundancy), (True, 1))

    def test_redundancy_goes_in_one_step_and_expressions_keep_their_constraints(self):
        sketch = self.rectangle(40, ("Parallel", 0, 2), ("Equal", 1, 3), ("Distance", 0, 40.0), ("Distance", 1, 20.0))
        sketch.setExpression("Constraints[12]", "Constraints[11] / 2")
        before = state(sketch)
        macro.remove_redundancy(sketch)
        self.assertEqual((sketch.solve(), sketch.DoF, sketch.ConstraintCount), (0, 0, 11))
        sketch.setDatum(9, FreeCAD.Units.Quantity("50 mm"))
        self.document.recompute()
        self.assertAlmostEqual(sketch.Constraints[10].Value, 25)
        sketch.setDatum(9, FreeCAD.Units.Quantity("40 mm"))
        self.document.recompute()
        self.document.undo()
        self.assertEqual(state(sketch), before)

    def test_a_constraint_with_a_name_is_never_deleted(self):
        sketch = self.rectangle(40, ("Distance", 0, 40.0), ("Distance", 2, 40.0))
        sketch.renameConstraint(9, "Bottom")
        sketch.renameConstraint(10, "Top")
        self.assertRaisesRegex(macro.GussetError, "have a name", macro.remove_redundancy, sketch)
        sketch.renameConstraint(9, "")
        macro.remove_redundancy(sketch)
        self.assertEqual([one.Name for one in sketch.Constraints[9:]], ["Top"])

    def test_a_coincidence_goes_rather_than_half_of_the_tangency_that_repeats_it(self):
        geometry = [Part.LineSegment(at(0, -5), at(10, -5)), arc(10, 0, 5, -math.pi / 2, 1)]
        sketch = self.sketch(geometry, [("Coincident", 0, 2, 1, 1), ("Tangent", 0, 2, 1, 1)])
        macro.remove_redundancy(sketch)
        self.assertEqual([one.Type for one in sketch.Constraints], ["Tangent"])

    def test_a_slot_with_a_hole_becomes_fully_constrained(self):
        geometry = [
            Part.LineSegment(at(3, 2), at(33, 2)),
            arc(33, 7, 5, -math.pi / 2, math.pi / 2),
            Part.LineSegment(at(33, 12), at(3, 12)),
            arc(3, 7, 5, math.pi / 2, 1.5 * math.pi),
            Part.Circle(at(33, 7), FreeCAD.Vector(0, 0, 1), 2),
        ]
        self.assert_made_rigid(self.sketch(geometry, [("Coincident", i, 2, (i + 1) % 4, 1) for i in range(4)]))

    def test_random_polygons_become_fully_constrained(self):
        for seed in range(20):
            with self.subTest(seed=seed):
                rng, count = random.Random(seed), 3 + seed % 6
                rays = [(rng.uniform(20, 40), (i + rng.uniform(0, 0.7)) * math.tau / count) for i in range(count)]
                corners = [(radius * math.cos(turn) - 9, radius * math.sin(turn)) for radius, turn in rays]
                self.assert_made_rigid(self.polygon([tuple(round(x, seed % 3) for x in one) for one in corners]))

    def test_a_spline_and_an_ellipse_become_fully_constrained(self):
        spline = Part.BSplineCurve()
        spline.buildFromPoles([at(1, 2), at(7, 11), at(16, 9), at(23, 3)], False, 3)
        self.assert_made_rigid(self.sketch([spline, Part.Ellipse(at(47, 13), at(38, 14), at(40, 10))]))

    def test_a_sketch_on_outside_geometry_becomes_fully_constrained(self):
        base = self.polygon([(5, 5), (40, 9), (20, 30)])
        self.document.recompute()
        sketch = self.sketch([Part.LineSegment(at(40, 9), at(55, 31))])
        sketch.addExternal(base.Name, "Edge1")
        sketch.addConstraint(Constraint("Coincident", 0, 1, -3, 2))
        sketch.solve()
        self.assert_made_rigid(sketch)

    def test_a_missing_or_failing_program_is_named_and_changes_nothing(self):
        sketch = self.sketch([Part.Ellipse(at(0, 0), 5, 3)])
        before = state(sketch)
        with tempfile.TemporaryDirectory() as folder:
            scripts = {
                "not found": None,
                "status 1. out of order": "echo out of order >&2; exit 1",
                "be read": "echo 7",
            }
            for index, (words, script) in enumerate(scripts.items()):
                path = Path(folder, str(index))
                if script:
                    path.write_text(f"#!/bin/sh\n{script}\n")
                    path.chmod(0o755)
                for action in (macro.diagnose, macro.remove_redundancy, macro.make_rigid):
                    with mock.patch.dict(os.environ, GUSSET=str(path)):
                        self.assertRaisesRegex(macro.GussetError, words, action, sketch)
                    self.assertEqual((state(sketch), self.document.UndoCount), (before, 0))


result = unittest.TextTestRunner(sys.__stderr__).run(unittest.defaultTestLoader.loadTestsFromTestCase(MacroTest))
# freecadcmd ends well even after an exception, so success is said in so many words.
if result.wasSuccessful() and result.testsRun > 0:
    Path(os.environ["GUSSET_PASSED"]).touch()
