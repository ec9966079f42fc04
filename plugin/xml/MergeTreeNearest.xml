<SourceProxy name="MergeTreeNearest" label="Merge Tree Nearest"
  algorithm="nearest_filter.NearestFilter">
  <Documentation short_help="Find the members that are most like each input."
    long_help="The K nearest members of each input, and its matching with one of them.">
    Finds the K nearest of each member of the Input: in the Reference and the Reference Store, or,
    with neither, among the other members. To connect a Reference, right-click the filter and
    choose Change Input. The neighbours are those that the full matrix would give, but few
    pairs are solved, so a million members are allowed. The outputs are the table of neighbours,
    the matching of one query with one of its neighbours, and that pair's differences.
  </Documentation>

  <IntVectorProperty name="K" label="K" setting="k"
    command="SetK" number_of_elements="1" default_values="1">
    <IntRangeDomain name="range" min="1"/>
    <Documentation>
      How many neighbours to find for each member of the Input. Of equal distances, the lower
      index comes first.
    </Documentation>
  </IntVectorProperty>

  <StringVectorProperty name="ReferenceStore" label="Reference Store" setting="store"
    command="SetReferenceStore" number_of_elements="1" default_values="">
    <FileListDomain name="files"/>
    <Hints>
      <FileChooser extensions="npz" file_description="Merge tree stores"/>
    </Hints>
    <Documentation>
      A store of trees to search, as mtmd writes it. Its trees are numbered after those of the
      Reference. To search open data instead, right-click the filter, choose Change Input, and set
      the Reference.
    </Documentation>
  </StringVectorProperty>

  <PropertyGroup label="Neighbours">
    <Property name="K"/>
    <Property name="ReferenceStore"/>
  </PropertyGroup>

  <Include part="members"/>

  <InputProperty name="Reference" port_index="1" command="SetInputConnection" null_on_empty="1">
    <ProxyGroupDomain name="groups">
      <Group name="sources"/>
      <Group name="filters"/>
    </ProxyGroupDomain>
    <DataTypeDomain name="input_type">
      <DataType value="vtkDataSet"/>
      <DataType value="vtkCompositeDataSet"/>
    </DataTypeDomain>
    <Hints>
      <Optional/>
    </Hints>
    <Documentation>
      Optional: the fields or trees to search, such as an ensemble or a time series. They are read
      as the Input is.
    </Documentation>
  </InputProperty>

  <Include part="distance"/>
  <Include part="simplification"/>

  <IntVectorProperty name="Query" label="Query" setting="query"
    command="SetQuery" number_of_elements="1" default_values="0">
    <IntRangeDomain name="range" min="0"/>
    <Documentation>
      The member of the Input that Matching and Differences show, counted from 0. Changing it does
      not search again.
    </Documentation>
  </IntVectorProperty>

  <IntVectorProperty name="Rank" label="Rank" setting="rank"
    command="SetRank" number_of_elements="1" default_values="1">
    <IntRangeDomain name="range" min="1"/>
    <Documentation>Which of its neighbours they show, 1 being the nearest.</Documentation>
  </IntVectorProperty>

  <PropertyGroup label="Matching Shown">
    <Property name="Query"/>
    <Property name="Rank"/>
  </PropertyGroup>

  <Include part="performance"/>

  <OutputPort index="0" name="Neighbours"/>
  <OutputPort index="1" name="Matching"/>
  <OutputPort index="2" name="Differences"/>

  <Hints>
    <ShowInMenu category="Merge Trees"/>
    <View port="0" type="SpreadSheetView"/>
    <View port="1" type="MatchingRenderView"/>
    <View port="2" type="None"/>
    <PipelineIcon port="0" name="SpreadSheetView"/>
    <PipelineIcon port="1" name="GEOMETRY"/>
    <PipelineIcon port="2" name="SpreadSheetView"/>
    <Representation port="1" view="MatchingRenderView" type="MatchingRepresentation"/>
  </Hints>
</SourceProxy>
