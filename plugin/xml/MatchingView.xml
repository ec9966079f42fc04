<!-- A render view under another name, so that Apply opens a new one: the planar drawing has
     coordinates of its own, and would be lost in the view of the data. Its defaults, and those of
     the representation, are settings that the plugin adds. -->
<ServerManagerConfiguration>
  <ProxyGroup name="views">
    <RenderViewProxy name="MatchingRenderView" label="Matching Render View"
      class="vtkPVRenderView" processes="client|renderserver|dataserver"
      base_proxygroup="views" base_proxyname="RenderView"/>
  </ProxyGroup>
  <ProxyGroup name="representations">
    <PVRepresentationProxy name="MatchingRepresentation"
      class="vtkPVCompositeRepresentation" processes="client|renderserver|dataserver"
      base_proxygroup="representations" base_proxyname="GeometryRepresentation"/>
  </ProxyGroup>
</ServerManagerConfiguration>
