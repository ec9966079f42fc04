<SourceProxy name="MergeTreeEnsembleSummary" label="Merge Tree Ensemble Summary"
  algorithm="summary_filter.SummaryFilter">
  <Documentation short_help="Clusters, a map, outliers and key frames from a distance matrix."
    long_help="Clusters an ensemble, lays it out in 2D, and finds the key frames of a series.">
    Takes the Distance Matrix of Merge Tree Matching Distance or of TTK, or one read from CSV, so
    changing its properties recomputes no distance. The outputs are a map of the members, tables of
    the members and of the clusters, the heat map in cluster order, the key frames, and the mean
    distance by lag. The findings are above the map, and in the field data Summary.
  </Documentation>

  <InputProperty name="Input" command="SetInputConnection">
    <ProxyGroupDomain name="groups">
      <Group name="sources"/>
      <Group name="filters"/>
    </ProxyGroupDomain>
    <DataTypeDomain name="input_type" composite_data_supported="0">
      <DataType value="vtkTable"/>
    </DataTypeDomain>
    <Documentation>
      A table with a row and a column of distances for each member. Its other columns are passed on.
    </Documentation>
  </InputProperty>

  <IntVectorProperty name="Clusters" label="Clusters" setting="clusters"
    command="SetClusters" number_of_elements="1" default_values="0">
    <IntRangeDomain name="range" min="0"/>
    <Documentation>
      The number of clusters. With 0, the number with the highest silhouette is taken.
    </Documentation>
  </IntVectorProperty>

  <IntVectorProperty name="Linkage" label="Linkage" setting="linkage"
    command="SetLinkage" number_of_elements="1" default_values="0">
    <EnumerationDomain name="enum">
      <Entry value="0" text="Average" choice="average"/>
      <Entry value="1" text="Complete" choice="complete"/>
      <Entry value="2" text="Single" choice="single"/>
      <Entry value="3" text="Ward" choice="ward"/>
    </EnumerationDomain>
    <Documentation>
      How far apart two clusters are: the mean, the largest or the least distance between their
      members. Complete gives compact clusters, and Single follows chains. Ward joins the two
      whose union spreads least, which favours clusters of like size.
    </Documentation>
  </IntVectorProperty>

  <IntVectorProperty name="Series" label="Series" setting="series"
    command="SetSeries" number_of_elements="1" default_values="0">
    <EnumerationDomain name="enum">
      <Entry value="0" text="Auto" choice="auto"/>
      <Entry value="1" text="Yes" choice="yes"/>
      <Entry value="2" text="No" choice="no"/>
    </EnumerationDomain>
    <Documentation>
      Whether the members are steps in order, which the map then joins by a line. Auto says yes if
      key frames are asked for, if a time column rises, or if the names are numbered steps.
    </Documentation>
  </IntVectorProperty>

  <IntVectorProperty name="KeyFrames" label="Key Frames" setting="key_frames"
    command="SetKeyFrames" number_of_elements="1" default_values="0">
    <IntRangeDomain name="range" min="0"/>
    <Documentation>
      Splits the series into so many runs of steps, each with a key frame, so that the largest
      distance from a step to its key frame is least. 0 asks for none.
    </Documentation>
  </IntVectorProperty>

  <DoubleVectorProperty name="Tolerance" label="Tolerance" setting="tolerance"
    command="SetTolerance" number_of_elements="1" default_values="0">
    <DoubleRangeDomain name="range" min="0"/>
    <Documentation>
      In place of a number of key frames: takes the fewest that leave no step farther than this from
      its key frame. 0 asks for none.
    </Documentation>
  </DoubleVectorProperty>

  <PropertyGroup label="Clusters (0 is automatic)">
    <Property name="Clusters"/>
    <Property name="Linkage"/>
  </PropertyGroup>
  <PropertyGroup label="Time Series">
    <Property name="Series"/>
    <Property name="KeyFrames"/>
    <Property name="Tolerance"/>
  </PropertyGroup>

  <OutputPort index="0" name="Map"/>
  <OutputPort index="1" name="Members"/>
  <OutputPort index="2" name="Clusters"/>
  <OutputPort index="3" name="Ordered Heat Map"/>
  <OutputPort index="4" name="Key Frames"/>
  <OutputPort index="5" name="Lags"/>

  <Hints>
    <ShowInMenu category="Merge Trees"/>
    <Visibility replace_input="0"/>
    <View port="0" type="SummaryRenderView"/>
    <View port="1" type="None"/>
    <View port="2" type="None"/>
    <View port="3" type="HeatMapRenderView"/>
    <View port="4" type="None"/>
    <View port="5" type="None"/>
    <PipelineIcon port="0" name="GEOMETRY"/>
    <PipelineIcon port="1" name="SpreadSheetView"/>
    <PipelineIcon port="2" name="SpreadSheetView"/>
    <PipelineIcon port="3" name="GEOMETRY"/>
    <PipelineIcon port="4" name="SpreadSheetView"/>
    <PipelineIcon port="5" name="XYChartView"/>
    <Representation port="0" view="SummaryRenderView" type="SummaryRepresentation"/>
    <Representation port="0" view="RenderView" type="SummaryRepresentation"/>
    <Representation port="3" view="HeatMapRenderView" type="OrderedHeatMapRepresentation"/>
    <Representation port="3" view="MatchingRenderView" type="OrderedHeatMapRepresentation"/>
    <Representation port="3" view="SummaryRenderView" type="OrderedHeatMapRepresentation"/>
    <Representation port="3" view="RenderView" type="UnlitRepresentation"/>
  </Hints>
</SourceProxy>
