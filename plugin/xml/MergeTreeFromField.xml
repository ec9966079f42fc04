<SourceProxy name="MergeTreeFromField" label="Merge Tree From Field"
  algorithm="field_filter.FieldFilter">
  <Documentation short_help="Compute the merge tree of a scalar field, without TTK."
    long_help="The split or join tree of a point or cell array, as nodes and arcs in the format of TTK.">
    Computes the merge tree of an array on a grid or a mesh, and one for each block of a
    multiblock. The other filters of this menu take any of its outputs, or the field itself.
  </Documentation>

  <InputProperty name="Input" command="SetInputConnection">
    <ProxyGroupDomain name="groups">
      <Group name="sources"/>
      <Group name="filters"/>
    </ProxyGroupDomain>
    <DataTypeDomain name="input_type">
      <DataType value="vtkDataSet"/>
      <DataType value="vtkCompositeDataSet"/>
    </DataTypeDomain>
    <InputArrayDomain name="input_array" attribute_type="any" optional="1"/>
    <Documentation>
      Image, rectilinear, structured, polygonal or unstructured data, or a multiblock of them.
    </Documentation>
  </InputProperty>

  <Include part="fields"/>

  <IntVectorProperty name="TreeType" label="Tree Type" setting="tree_type"
    command="SetTreeType" number_of_elements="1" default_values="0">
    <EnumerationDomain name="enum">
      <Entry value="0" text="Split Tree" choice="split"/>
      <Entry value="1" text="Join Tree" choice="join"/>
    </EnumerationDomain>
    <Documentation>
      A split tree has the maxima as its leaves, and a join tree the minima.
    </Documentation>
  </IntVectorProperty>

  <IntVectorProperty name="Segmentation" label="Segmentation" setting="segmentation"
    command="SetSegmentation" number_of_elements="1" default_values="0">
    <BooleanDomain name="bool"/>
    <Documentation>
      Fill the third output: the field with SegmentationId, the arc that each point lies on.
      Merge Tree Matching Distance then shows the matched regions.
    </Documentation>
  </IntVectorProperty>

  <PropertyGroup label="Merge Tree">
    <Property name="TreeType"/>
    <Property name="Segmentation"/>
  </PropertyGroup>

  <Include part="workers"/>

  <OutputPort index="0" name="Skeleton Nodes"/>
  <OutputPort index="1" name="Skeleton Arcs"/>
  <OutputPort index="2" name="Segmentation"/>

  <Hints>
    <ShowInMenu category="Merge Trees"/>
    <Visibility replace_input="0"/>
  </Hints>
</SourceProxy>
