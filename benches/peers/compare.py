"""Times Gusset, SolveSpace, PyRigi and ezpz one after another on the same sketches. Started by ./run."""

import json
import math
import re
import statistics
import subprocess
import sys
import time
from pathlib import Path

PATIENCE_SECONDS = 60
REPEATED_BELOW_MS = 10_000
FAMILIES = ["truss", "truss+5", "lattice", "solid", "bananas", "floor-plan", "rectangles", "braced-3d"]
# As in Gusset's own benchmark.
DRAG_STEP = 0.05
DRAG_STEPS = 21


def as_segments(text):
    """The peers have segments where Gusset has lines, so a line becomes the segment between its first two points."""
    points = {name: json.loads(at) for name, at in re.findall(r'Point\(name: "(\d+)", at: (\[.*?\])', text)}
    arcs = re.findall(r'Arc\(name: "(\d+)", center: (\[.*?\]), from: "(\d+)", to: "(\d+)"', text)
    # An arc's centre is a point to them. Those come first, since it is the last point that is dragged.
    points = {name: json.loads(center) for name, center, _, _ in arcs} | points
    number = {name: index for index, name in enumerate(points)}
    segments = re.findall(r'Segment\(name: "(\d+)", from: "(\d+)", to: "(\d+)"', text)
    held = {name: [number[a], number[b]] for name, a, b in segments}
    for point, line in re.findall(r'On\("(\d+)", "(\d+)"\)', text):
        held.setdefault(line, []).append(number[point])
    line_number = {name: index for index, name in enumerate(held)}
    bars = re.findall(r'Distance\(between: \("(\d+)", "(\d+)"', text)
    corners = re.findall(r'Perpendicular\("(\d+)", "(\d+)"', text)
    return {
        "points": list(points.values()),
        "bars": [[number[a], number[b], math.dist(points[a], points[b])] for a, b in bars],
        "lines": [on[:2] for on in held.values()],
        "on": [[point, line_number[line]] for line, on in held.items() for point in on[2:]],
        "square": [[line_number[a], line_number[b]] for a, b in corners],
        "arcs": [[number[name], number[a], number[b], math.dist(points[name], points[a])] for name, _, a, b in arcs],
        "tangent": [[number[arc], line_number[line]] for arc, line in re.findall(r'Tangent\("(\d+)", "(\d+)"', text)],
        "level": [line_number[line] for line in re.findall(r'Horizontal\("(\d+)"', text)],
        "upright": [line_number[line] for line in re.findall(r'Vertical\("(\d+)"', text)],
    }


def set_up_slvs(sketch):
    import slvs

    is_flat = len(sketch["points"][0]) == 2
    plane = slvs.add_base_2d(1) if is_flat else slvs.E_FREE_IN_3D
    points = [slvs.add_point_2d(2, *at, plane) if is_flat else slvs.add_point_3d(2, *at) for at in sketch["points"]]
    lines = [slvs.add_line_2d(2, points[a], points[b], plane) for a, b in sketch["lines"]]
    for a, b, length in sketch["bars"]:
        slvs.distance(2, points[a], points[b], length, plane)
    for point, line in sketch["on"]:
        slvs.coincident(2, points[point], lines[line], plane)
    for a, b in sketch["square"]:
        slvs.perpendicular(2, lines[a], lines[b], plane)
    normal = slvs.add_normal_3d(1, 1, 0, 0, 0)
    arcs = [slvs.add_arc(2, normal, points[center], points[a], points[b], plane) for center, a, b, _ in sketch["arcs"]]
    for arc, (*_, radius) in zip(arcs, sketch["arcs"]):
        slvs.diameter(2, arc, 2 * radius)
    for arc, line in sketch["tangent"]:
        slvs.tangent(2, arcs[arc], lines[line], plane)
    for line in sketch["level"]:
        slvs.horizontal(2, lines[line], plane)
    for line in sketch["upright"]:
        slvs.vertical(2, lines[line], plane)
    return slvs, points[-1], plane


def solve_slvs(slvs):
    start = time.perf_counter()
    result = slvs.solve_sketch(2, False)
    elapsed = time.perf_counter() - start
    return elapsed * 1e3, (result[0] if isinstance(result, tuple) else result)["result"]


def time_slvs(sketch):
    slvs, _, _ = set_up_slvs(sketch)
    milliseconds, result = solve_slvs(slvs)
    return {"ms": milliseconds, "ok": result != slvs.ResultFlag.TOO_MANY_UNKNOWNS}


def drag_slvs(sketch):
    slvs, last, plane = set_up_slvs(sketch)
    slvs.dragged(2, last, plane)
    steps = []
    for step in range(1, DRAG_STEPS + 1):
        slvs.set_param_value(last["param"][0], sketch["points"][-1][0] + DRAG_STEP * step)
        steps.append(solve_slvs(slvs))
    is_met = all(result == slvs.ResultFlag.OKAY for _, result in steps)
    return {"ms": statistics.median(milliseconds for milliseconds, _ in steps), "ok": is_met}


def time_pyrigi(sketch):
    import pyrigi

    graph = pyrigi.Graph([bar[:2] for bar in sketch["bars"]])
    start = time.perf_counter()
    graph.rigid_components(dim=len(sketch["points"][0]))
    return {"ms": (time.perf_counter() - start) * 1e3, "ok": True}


def measure_once(command):
    """Milliseconds, or a word for why there are none."""
    try:
        done = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE_SECONDS, check=False)
    except subprocess.TimeoutExpired:
        return f"over {PATIENCE_SECONDS} s"
    if done.returncode != 0:
        return "fails"
    result = json.loads(done.stdout.splitlines()[-1])
    return result["ms"] if result.get("ok", True) else "refuses"


def measure(*command):
    """The median of three processes, unless the first is slow or gives no time."""
    first = measure_once(command)
    if not isinstance(first, float) or first > REPEATED_BELOW_MS:
        return first
    return statistics.median([first, measure_once(command), measure_once(command)])


def whole_process(program, file):
    times = []
    for _ in range(21):
        start = time.perf_counter()
        subprocess.run([program, "analyze", file, "--json"], stdout=subprocess.DEVNULL, check=True)
        times.append((time.perf_counter() - start) * 1e3)
    return statistics.median(times)


def ratio(peers, own):
    times = [peer for peer in peers if isinstance(peer, float)]
    return f"{min(times) / own:.1f}" if times else "–"


def row(*cells):
    print("|", " | ".join(f"{cell:.{1 + (cell < 1) + (cell < 0.1)}f}" if isinstance(cell, float) else str(cell) for cell in cells), "|", flush=True)


def compare(work):
    bench, ezpz = ["cargo", "bench", "--quiet", "--bench", "scale", "--"], work / "release/examples/ezpz-peer"
    file, plain = work / "sketch.ron", work / "sketch.json"

    def prepare(family, objects):
        file.write_bytes(subprocess.check_output([*bench, "write", family, str(objects)]))
        sketch = as_segments(file.read_text())
        plain.write_text(json.dumps(sketch))
        return sketch

    row("Family", "Gusset, ms", "Its process", "slvs", "ezpz", "PyRigi", "Fastest peer ÷ Gusset", "slvs ÷ process")
    for family in FAMILIES:
        sketch = prepare(family, 1000)
        own = measure(*bench, "time-analysis", file.resolve())
        process = whole_process(work.parent / "release/gusset", file)
        peers = [
            measure(sys.executable, __file__, "slvs", plain),
            measure(ezpz, "analysis", plain) if len(sketch["points"][0]) == 2 else "2D only",
            "bars only" if sketch["lines"] else measure(sys.executable, __file__, "pyrigi", plain),
        ]
        row(family, own, process, *peers, ratio(peers, own), ratio(peers[:1], process))
    row("Family", "Objects", "Gusset's drag step, ms", "ezpz's", "ezpz ÷ Gusset")
    for family in ("truss", "truss+5", "lattice", "floor-plan", "rectangles"):
        for objects in (1000, 5000):
            prepare(family, objects)
            own, peer = measure(*bench, "time-drag", file.resolve()), measure(ezpz, "drag", plain)
            row(family, objects, own, peer, ratio([peer], own))
    row("Objects of the comb", "Gusset's analysis, ms", "slvs", "ezpz", "Gusset's drag step", "slvs", "ezpz")
    for objects in (96, 1000):
        prepare("comb", objects)
        cells = []
        for own, slvs, task in (("time-analysis", "slvs", "analysis"), ("time-drag", "slvs-drag", "drag")):
            cells += [measure(*bench, own, file.resolve()), measure(sys.executable, __file__, slvs, plain)]
            cells.append(measure(ezpz, task, plain))
        row(objects, *cells)


if __name__ == "__main__":
    if len(sys.argv) == 3:
        peer = {"slvs": time_slvs, "slvs-drag": drag_slvs, "pyrigi": time_pyrigi}[sys.argv[1]]
        print(json.dumps(peer(json.loads(Path(sys.argv[2]).read_text()))))
    else:
        compare(Path(sys.argv[1]))
