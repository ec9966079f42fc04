<SourceProxy name="MergeTreeFromField" label="Merge Tree From Field"
  algorithm="field_filter.FieldFilter">
  <Documentation short_help="Compute the merge tree of a scalar field, without TTK."
    long_help="The split or join tree of a point array, as nodes and arcs in the format of TTK.">
    Computes the merge tree of a point array on a grid or a mesh, and one for each block of a
    multiblock. Connect its Skeleton Arcs to Merge Tree Matching Distance. For a time series, apply
    Group Time Steps before or after this filter.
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

  <StringVectorProperty name="ScalarField" label="Scalar Field"
    command="SetInputArrayToProcess" number_of_elements="5" element_types="0 0 0 0 2">
    <ArrayListDomain name="array_list" attribute_type="Scalars" input_domain_name="input_array">
      <RequiredProperties>
        <Property name="Input" function="Input"/>
      </RequiredProperties>
    </ArrayListDomain>
    <Documentation>
      A point array; a vector gives its magnitude. Points that are NaN or blanked are left out.
      For cell data, apply Cell Data to Point Data first.
    </Documentation>
  </StringVectorProperty>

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

  <PropertyGroup label="Merge Tree">
    <Property name="ScalarField"/>
    <Property name="TreeType"/>
  </PropertyGroup>

  <OutputPort index="0" name="Skeleton Nodes"/>
  <OutputPort index="1" name="Skeleton Arcs"/>

  <Hints>
    <ShowInMenu category="Merge Trees"/>
    <Visibility replace_input="0"/>
  </Hints>
</SourceProxy>
