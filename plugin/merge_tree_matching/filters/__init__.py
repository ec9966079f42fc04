"""The VTK algorithms behind ParaView's filters, and MPI. Imports all but `cli` and ParaView."""
