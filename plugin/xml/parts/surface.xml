<!-- Grids would start as outlines, which get no colours. A hint or a setting comes too late. -->
<Part>
  <StringVectorProperty name="Representation" command="SetActiveRepresentation" override="1"
    number_of_elements="1" default_values="Surface" panel_widget="display_representation_selector">
    <Documentation>How the data are drawn.</Documentation>
    <RepresentationTypeDomain name="list">
      <RequiredProperties>
        <Property function="StringList" name="RepresentationTypesInfo"/>
        <Property function="Input" name="Input"/>
      </RequiredProperties>
    </RepresentationTypeDomain>
    <Hints><NoDefault/></Hints>
  </StringVectorProperty>
</Part>
