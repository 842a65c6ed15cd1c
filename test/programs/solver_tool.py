"""Lets the tests see files as solvers' own readers do. Each command prints one line of JSON.

fenicsx FILE.xdmf   the volume of each region and the area of each tag, by number
exodus FILE         by name: each block's volume, the centres of each side set's faces, and each node set's size
"""

import json
import sys


def fenicsx(path):
    import numpy as np
    from dolfinx.io import XDMFFile
    from dolfinx.cpp.mesh import entities_to_geometry
    from mpi4py import MPI

    with XDMFFile(MPI.COMM_SELF, path, "r") as file:
        mesh = file.read_mesh()
        regions = file.read_meshtags(mesh, "mesh")
    mesh.topology.create_connectivity(2, 3)
    with XDMFFile(MPI.COMM_SELF, path.replace(".xdmf", ".facets.xdmf"), "r") as file:
        tags = file.read_meshtags(mesh, "facets")

    def sizes(labels):
        corners = mesh.geometry.x[entities_to_geometry(mesh._mesh, labels.dim, labels.indices, False)]
        edges = corners[:, 1:] - corners[:, :1]
        each = np.sqrt(np.linalg.det(edges @ edges.transpose(0, 2, 1))) / (6 if labels.dim == 3 else 2)
        return {int(number): each[labels.values == number].sum() for number in set(labels.values)}

    return {"regions": sizes(regions), "tags": sizes(tags)}


def exodus(path):
    import numpy as np
    from vtkmodules.util.numpy_support import vtk_to_numpy
    from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
    from vtkmodules.vtkIOExodus import vtkExodusIIReader

    reader = vtkExodusIIReader()
    reader.SetFileName(path)
    reader.UpdateInformation()
    for kind in (reader.SIDE_SET, reader.NODE_SET):
        for i in range(reader.GetNumberOfObjects(kind)):
            reader.SetObjectStatus(kind, i, 1)
    reader.Update()

    def named(data):
        return {data.GetMetaData(i).Get(data.NAME()): data.GetBlock(i) for i in range(data.GetNumberOfBlocks())}

    def volume(grid):
        sizes = vtkCellSizeFilter()
        sizes.SetInputData(grid)
        sizes.Update()
        return float(np.abs(vtk_to_numpy(sizes.GetOutput().GetCellData().GetArray("Volume"))).sum())

    def centres(grid):
        cells = range(grid.GetNumberOfCells())
        return [vtk_to_numpy(grid.GetCell(i).GetPoints().GetData()).mean(axis=0).tolist() for i in cells]

    parts = named(reader.GetOutput())
    return {
        "blocks": {name: volume(grid) for name, grid in named(parts["Element Blocks"]).items()},
        "sides": {name: centres(grid) for name, grid in named(parts["Side Sets"]).items()},
        "nodes": {name: grid.GetNumberOfCells() for name, grid in named(parts["Node Sets"]).items()},
    }


print("\n" + json.dumps({"fenicsx": fenicsx, "exodus": exodus}[sys.argv[1]](sys.argv[2])))
