"""A ParaView plugin that stands in for TTK's merge tree filter: it plays what TTK once wrote."""

import inside
from paraview.util.vtkAlgorithm import VTKPythonAlgorithmBase, smproperty, smproxy
from vtkmodules.vtkCommonDataModel import vtkDataObject
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline
from vtkmodules.vtkIOXML import vtkXMLMultiBlockDataReader

SERIES = -1


@smproxy.source(name="PlayedTree")
@smproperty.xml(
    '<OutputPort index="0" name="Skeleton Nodes"/><OutputPort index="1" name="Skeleton Arcs"/>'
    '<OutputPort index="2" name="Segmentation"/>'
)
class PlayedTree(VTKPythonAlgorithmBase):
    """The tree of the field a, b or c, or all three as time steps."""

    def __init__(self):
        super().__init__(nInputPorts=0, nOutputPorts=3)
        self._member = 0

    @smproperty.intvector(name="Member", default_values=0)
    def SetMember(self, member):
        self._member = member
        self.Modified()

    def FillOutputPortInformation(self, port, information):
        kind = "vtkImageData" if port == 2 else "vtkUnstructuredGrid"
        information.Set(vtkDataObject.DATA_TYPE_NAME(), kind)
        return 1

    def RequestInformation(self, request, inputs, outputs):
        extent = _slots().GetBlock(2).GetBlock(0).GetExtent()
        outputs.GetInformationObject(2).Set(Pipeline.WHOLE_EXTENT(), extent, 6)
        for port in range(3) if self._member == SERIES else ():
            outputs.GetInformationObject(port).Set(Pipeline.TIME_STEPS(), [0, 0.5, 1], 3)
            outputs.GetInformationObject(port).Set(Pipeline.TIME_RANGE(), [0, 1], 2)
        return 1

    def RequestData(self, request, inputs, outputs):
        asked = outputs.GetInformationObject(request.Get(Pipeline.FROM_OUTPUT_PORT()))
        member = self._member
        if member == SERIES:
            member = round(2 * asked.Get(Pipeline.UPDATE_TIME_STEP()))
        for port in range(3):
            played = _slots().GetBlock(port).GetBlock(member)
            vtkDataObject.GetData(outputs, port).ShallowCopy(played)
        return 1


def _slots():
    reader = vtkXMLMultiBlockDataReader()
    reader.SetFileName(str(inside.TTK / "abc_split_ensemble.vtm"))
    reader.Update()
    return reader.GetOutput()
