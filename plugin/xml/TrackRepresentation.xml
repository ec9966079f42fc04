<!-- The usual view and representation under other names, so that tracks have defaults of their own. -->
<ServerManagerConfiguration>
  <ProxyGroup name="views">
    <RenderViewProxy name="TrackRenderView" label="Track Render View"
      class="vtkPVRenderView" processes="client|renderserver|dataserver"
      base_proxygroup="views" base_proxyname="RenderView">
      <Include part="flat_view"/>
    </RenderViewProxy>
  </ProxyGroup>
  <ProxyGroup name="representations">
    <PVRepresentationProxy name="TrackRepresentation"
      class="vtkPVCompositeRepresentation" processes="client|renderserver|dataserver"
      base_proxygroup="representations" base_proxyname="GeometryRepresentation"/>
  </ProxyGroup>
</ServerManagerConfiguration>
