<!-- Views for drawings that have coordinates of their own, and would be lost in the view of the
     data. filters/display/ fits and captions each view that is based on FlatView. -->
<ServerManagerConfiguration>
  <ProxyGroup name="internal_views">
    <RenderViewProxy name="FlatView" class="vtkPVRenderView" processes="client|renderserver|dataserver"
      base_proxygroup="views" base_proxyname="RenderView">
      <StringVectorProperty name="Title" number_of_elements="1" default_values=""
        panel_visibility="default">
        <Documentation>A text of your own at the top of the view.</Documentation>
      </StringVectorProperty>
      <IntVectorProperty name="ShowCaption" number_of_elements="1" default_values="1"
        panel_visibility="default">
        <BooleanDomain name="bool"/>
        <Documentation>Writes the findings at the top of the view, or why it is empty.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="FittedCamera" number_of_elements="3" default_values="0 0 0"
        panel_visibility="never"/>
    </RenderViewProxy>
  </ProxyGroup>
  <ProxyGroup name="views">
    <RenderViewProxy name="MatchingRenderView" label="Matching Render View"
      class="vtkPVRenderView" processes="client|renderserver|dataserver"
      base_proxygroup="internal_views" base_proxyname="FlatView"/>
    <RenderViewProxy name="HeatMapRenderView" label="Heat Map Render View"
      class="vtkPVRenderView" processes="client|renderserver|dataserver"
      base_proxygroup="internal_views" base_proxyname="FlatView"/>
    <RenderViewProxy name="SummaryRenderView" label="Summary Render View"
      class="vtkPVRenderView" processes="client|renderserver|dataserver"
      base_proxygroup="internal_views" base_proxyname="FlatView"/>
  </ProxyGroup>
</ServerManagerConfiguration>
