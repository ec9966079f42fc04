"""Trees from scalar fields on grids and meshes. Imports VTK only for VTK data and meshes.

`sweeper` finds the members, and `vtk_piece` or `plain_arrays` makes their pieces. `growth` has
`grids` or `meshes` lay these out as parts, reduces each, and sweeps the union.
"""
