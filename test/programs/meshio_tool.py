"""Lets the tests see files as meshio does.

describe FILE...       prints what each file holds, as JSON by name
convert FILE FORM...   writes FILE again; a FORM is a JSON list of a name, a format and options
"""

import json
import sys
from collections import Counter

import meshio
import numpy as np

EDGES = [(0, 1), (1, 2), (0, 2), (0, 3), (1, 3), (2, 3)]
LABELS = ["gmsh:physical", "medit:ref", "tetgen:ref", "nastran:ref", "su2:tag", "region", "tag"]


def describe(path):
    mesh = meshio.read(path, "gmsh" if path.endswith(".msh") else None)
    counts, groups = Counter(), Counter()
    volumes, bends = [], [0.0]
    for index, block in enumerate(mesh.cells):
        kind = "tetra" if block.type.startswith("tetra") else block.type.rstrip("6")
        counts[block.type] += len(block.data)
        for label in set(LABELS) & set(mesh.cell_data):
            groups.update(f"{kind} {int(number)}" for number in np.ravel(mesh.cell_data[label][index]) if number)
        points = mesh.points[block.data]
        if kind == "tetra":
            volumes += list(np.linalg.det(points[:, 1:4] - points[:, :1]) / 6)
        if block.type in ("tetra10", "triangle6"):
            corners = 4 if kind == "tetra" else 3
            for node, (a, b) in zip(range(corners, points.shape[1]), EDGES):
                bends.append(np.abs(points[:, node] - (points[:, a] + points[:, b]) / 2).max())
    return {
        "positions": mesh.points.ravel().tolist(),
        "counts": counts,
        "corners": {kind: data.ravel().tolist() for kind, data in mesh.cells_dict.items()},
        "groups": groups,
        "names": {name: np.ravel(value).tolist() for name, value in mesh.field_data.items()},
        "nodeSets": {name: len(nodes) for name, nodes in mesh.point_sets.items()},
        "volume": float(sum(volumes)),
        "leastVolume": float(min(volumes, default=0)),
        "bend": float(max(bends)),
    }


def convert(path, forms):
    for name, file_format, options in map(json.loads, forms):
        mesh = meshio.read(path, "gmsh")
        wanted = "triangle" if file_format in ("stl", "obj", "off", "ply") else "tetra"
        cells = [(wanted, mesh.get_cells_type(wanted).astype(np.int32))]
        groups = {"medit:ref": [mesh.get_cell_data("gmsh:physical", wanted)]} if wanted == "tetra" else {}
        meshio.write(name, meshio.Mesh(mesh.points, cells, cell_data=groups), file_format, **options)


if sys.argv[1] == "describe":
    print("\n" + json.dumps({path: describe(path) for path in sys.argv[2:]}))
else:
    convert(sys.argv[2], sys.argv[3:])
