<!-- The input of a MemberFilter, and how it becomes an ensemble of trees. -->
<Part>
  <InputProperty name="Input" command="AddInputConnection"
    clean_command="RemoveAllInputs" multiple_input="1">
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
      Scalar fields, or any output of a merge tree filter, be it TTK's or Merge Tree From Field:
      several inputs, the blocks of a multiblock, or the steps of a time series.
    </Documentation>
  </InputProperty>

  <IntVectorProperty name="TreeType" label="Tree Type" setting="tree_type"
    command="SetTreeType" number_of_elements="1" default_values="0">
    <EnumerationDomain name="enum">
      <Entry value="0" text="Auto" choice="auto"/>
      <Entry value="1" text="Split Tree" choice="split"/>
      <Entry value="2" text="Join Tree" choice="join"/>
    </EnumerationDomain>
    <Documentation>
      A split tree has the maxima as its leaves, and a join tree the minima. Auto recognises trees
      of both types, and takes the split tree of a field or a contour tree.
    </Documentation>
  </IntVectorProperty>

  <IntVectorProperty name="TimeSteps" label="Time Steps" setting="time_steps"
    command="SetTimeSteps" number_of_elements="1" default_values="0">
    <EnumerationDomain name="enum">
      <Entry value="0" text="Auto" choice="auto"/>
      <Entry value="1" text="As Members" choice="members"/>
      <Entry value="2" text="Current Only" choice="current"/>
    </EnumerationDomain>
    <Documentation>
      As Members reads every time step, and keeps only its tree. Current Only takes the step that
      is shown. Auto takes the steps as members if the input would otherwise give only one tree.
    </Documentation>
  </IntVectorProperty>

  <PropertyGroup label="Members">
    <Property name="TreeType"/>
    <Property name="TimeSteps"/>
  </PropertyGroup>

  <Include part="fields"/>
</Part>
