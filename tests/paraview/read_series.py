"""Run by pvpython: saves the centre and density of each cell that no finer one covers, at each time."""

import sys

import numpy as np
from paraview import servermanager, simple
from vtkmodules.util.numpy_support import vtk_to_numpy

series, destination = sys.argv[1:]
reader = simple.OpenDataFile(series)
cells = simple.MergeBlocks(Input=simple.CellCenters(Input=reader), MergePoints=False)
arrays = {"times": np.array(reader.TimestepValues)}
for index, time in enumerate(arrays["times"]):
    cells.UpdatePipeline(time)
    data = servermanager.Fetch(cells)
    uncovered = vtk_to_numpy(data.GetPointData().GetArray("covered")) == 0
    arrays[f"centres_{index}"] = vtk_to_numpy(data.GetPoints().GetData())[uncovered]
    arrays[f"density_{index}"] = vtk_to_numpy(data.GetPointData().GetArray("density"))[uncovered]
np.savez(destination, **arrays)
