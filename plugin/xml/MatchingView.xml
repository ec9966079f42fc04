<!-- A render view under another name, so that Apply opens a new one: the planar drawing has
     coordinates of its own, and would be lost in the view of the data. Its defaults, and those of
     the representations, are settings that the plugin adds. -->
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
    <PVRepresentationProxy name="RegionRepresentation"
      class="vtkPVCompositeRepresentation" processes="client|renderserver|dataserver"
      base_proxygroup="representations" base_proxyname="GeometryRepresentation">
      <!-- Grids would start as outlines, which get no colours, and a hint comes too late. -->
      <StringVectorProperty name="Representation" command="SetActiveRepresentation" override="1"
        number_of_elements="1" default_values="Surface" panel_widget="display_representation_selector">
        <Documentation>How the fields are drawn.</Documentation>
        <RepresentationTypeDomain name="list">
          <RequiredProperties>
            <Property function="StringList" name="RepresentationTypesInfo"/>
            <Property function="Input" name="Input"/>
          </RequiredProperties>
        </RepresentationTypeDomain>
        <Hints><NoDefault/></Hints>
      </StringVectorProperty>
    </PVRepresentationProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
