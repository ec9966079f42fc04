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
    <PVRepresentationProxy name="UnlitRepresentation"
      class="vtkPVCompositeRepresentation" processes="client|renderserver|dataserver"
      base_proxygroup="representations" base_proxyname="RegionRepresentation"/>
    <PVRepresentationProxy name="HeatMapRepresentation"
      class="vtkPVCompositeRepresentation" processes="client|renderserver|dataserver"
      base_proxygroup="representations" base_proxyname="RegionRepresentation"/>
  </ProxyGroup>
</ServerManagerConfiguration>
