<!-- The usual representation under another name, so that tracks can have defaults of their own. -->
<ServerManagerConfiguration>
  <ProxyGroup name="representations">
    <PVRepresentationProxy name="TrackRepresentation"
      class="vtkPVCompositeRepresentation" processes="client|renderserver|dataserver"
      base_proxygroup="representations" base_proxyname="GeometryRepresentation"/>
  </ProxyGroup>
</ServerManagerConfiguration>
