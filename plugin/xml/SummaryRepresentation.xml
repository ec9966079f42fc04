<!-- A representation that labels the map's points. ParaView labels only selections, so the labels
     are a part of their own here. They are listed as a type of representation, which puts them in
     the view, and they share Visibility. -->
<ServerManagerConfiguration>
  <ProxyGroup name="representations">
    <RepresentationProxy name="SummaryLabels" class="vtkDataLabelRepresentation"
      processes="client|renderserver|dataserver">
      <InputProperty name="Input" command="SetInputConnection"/>
      <IntVectorProperty name="Visibility" command="SetVisibility"
        number_of_elements="1" default_values="0"/>
      <IntVectorProperty name="ShowLabels" command="SetPointLabelVisibility"
        number_of_elements="1" default_values="1">
        <BooleanDomain name="bool"/>
        <Documentation>Writes a label above each point.</Documentation>
      </IntVectorProperty>
      <StringVectorProperty name="LabelArray" command="SetPointFieldDataArrayName"
        number_of_elements="1" default_values="Label">
        <Documentation>
          The point array that the labels show. Label has the names for which there is room,
          treeName has all, and any other array will do too.
        </Documentation>
      </StringVectorProperty>
      <IntVectorProperty name="LabelSize" command="SetPointLabelFontSize"
        number_of_elements="1" default_values="11">
        <IntRangeDomain name="range" min="1"/>
        <Documentation>The size of the labels' font.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="LabelColor" command="SetPointLabelColor"
        number_of_elements="3" default_values="1 1 1" panel_widget="color_selector_with_palette">
        <Documentation>The colour of the labels.</Documentation>
        <Hints>
          <PropertyLink group="settings" proxy="ColorPalette" property="TextAnnotationColor"
            unlink_if_modified="1"/>
        </Hints>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="LabelShift" command="SetPosition"
        number_of_elements="3" default_values="0 0 0" panel_visibility="never"/>
      <IntVectorProperty name="LabelMode" command="SetPointLabelMode"
        number_of_elements="1" default_values="6"/>
      <IntVectorProperty name="LabelJustification" command="SetPointLabelJustification"
        number_of_elements="1" default_values="1"/>
      <IntVectorProperty name="MaximumNumberOfLabels" command="SetMaximumNumberOfLabels"
        number_of_elements="1" default_values="10000"/>
    </RepresentationProxy>
    <PVRepresentationProxy name="SummaryRepresentation"
      class="vtkPVCompositeRepresentation" processes="client|renderserver|dataserver"
      base_proxygroup="representations" base_proxyname="GeometryRepresentation">
      <RepresentationType subproxy="Labels" text="Labels"/>
      <SubProxy>
        <Proxy name="Labels" proxygroup="representations" proxyname="SummaryLabels"/>
        <LinkProperties>
          <Property name="Visibility" with_property="Visibility"/>
        </LinkProperties>
        <ExposedProperties>
          <PropertyGroup label="Labels">
            <Property name="ShowLabels"/>
            <Property name="LabelArray"/>
            <Property name="LabelSize"/>
            <Property name="LabelColor"/>
          </PropertyGroup>
          <Property name="LabelShift" panel_visibility="never"/>
        </ExposedProperties>
      </SubProxy>
    </PVRepresentationProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
