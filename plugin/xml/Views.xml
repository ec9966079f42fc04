<!-- Views for drawings that have coordinates of their own, and would be lost in that of the data. -->
<ServerManagerConfiguration>
  <ProxyGroup name="views">
    <RenderViewProxy name="MatchingRenderView" label="Matching Render View"
      class="vtkPVRenderView" processes="client|renderserver|dataserver"
      base_proxygroup="views" base_proxyname="RenderView">
      <Include part="flat_view"/>
    </RenderViewProxy>
    <RenderViewProxy name="HeatMapRenderView" label="Heat Map Render View"
      class="vtkPVRenderView" processes="client|renderserver|dataserver"
      base_proxygroup="views" base_proxyname="RenderView">
      <Include part="flat_view"/>
    </RenderViewProxy>
    <RenderViewProxy name="SummaryRenderView" label="Summary Render View"
      class="vtkPVRenderView" processes="client|renderserver|dataserver"
      base_proxygroup="views" base_proxyname="RenderView">
      <Include part="flat_view"/>
    </RenderViewProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
