<!-- The usual representation under other names, so that each can have defaults of its own. These
     are settings, in filters/display/settings.py. -->
<ServerManagerConfiguration>
  <ProxyGroup name="representations">
    <PVRepresentationProxy name="MatchingRepresentation"
      class="vtkPVCompositeRepresentation" processes="client|renderserver|dataserver"
      base_proxygroup="representations" base_proxyname="GeometryRepresentation"/>
    <PVRepresentationProxy name="RegionRepresentation"
      class="vtkPVCompositeRepresentation" processes="client|renderserver|dataserver"
      base_proxygroup="representations" base_proxyname="GeometryRepresentation">
      <Include part="surface"/>
    </PVRepresentationProxy>
    <PVRepresentationProxy name="UnlitRepresentation"
      class="vtkPVCompositeRepresentation" processes="client|renderserver|dataserver"
      base_proxygroup="representations" base_proxyname="GeometryRepresentation">
      <Include part="surface"/>
    </PVRepresentationProxy>
    <PVRepresentationProxy name="HeatMapRepresentation"
      class="vtkPVCompositeRepresentation" processes="client|renderserver|dataserver"
      base_proxygroup="representations" base_proxyname="GeometryRepresentation">
      <Include part="surface"/>
    </PVRepresentationProxy>
    <PVRepresentationProxy name="OrderedHeatMapRepresentation"
      class="vtkPVCompositeRepresentation" processes="client|renderserver|dataserver"
      base_proxygroup="representations" base_proxyname="GeometryRepresentation">
      <Include part="surface"/>
    </PVRepresentationProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
