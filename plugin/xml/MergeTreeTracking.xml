<SourceProxy name="MergeTreeTracking" label="Merge Tree Tracking"
  algorithm="tracking_filter.TrackingFilter">
  <Documentation short_help="Follow the features of a field through time."
    long_help="A polyline for each maximum or minimum of a series, and a table of births and deaths.">
    Links the leaves of each merge tree in a series with those of the next. Select the Skeleton Arcs
    of a time series, from TTK or from Merge Tree From Field. The steps are read one at a time, and
    only their trees are kept. The outputs are a polyline for each feature, with its value and
    persistence at each step, and a table of the tracks with their births and deaths.
  </Documentation>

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
    <Documentation>
      The Skeleton Arcs of a time series. Without time, the blocks of a multiblock or several inputs
      are the steps, in order. Skeleton Nodes add the VertexId of each point.
    </Documentation>
  </InputProperty>

  <DoubleVectorProperty name="MaximumMove" label="Maximum Move" setting="maximum_move"
    command="SetMaximumMove" number_of_elements="1" default_values="0">
    <DoubleRangeDomain name="range" min="0"/>
    <Documentation>
      The farthest that a feature may move from one step to the next. 0 takes it from the data;
      the value is then printed, and is in the field data MaximumMove. Raise it if tracks break,
      and lower it if they jump to other features.
    </Documentation>
  </DoubleVectorProperty>

  <IntVectorProperty name="TreeType" label="Tree Type" setting="tree_type"
    command="SetTreeType" number_of_elements="1" default_values="0">
    <EnumerationDomain name="enum">
      <Entry value="0" text="Auto" choice="auto"/>
      <Entry value="1" text="Split Tree" choice="split"/>
      <Entry value="2" text="Join Tree" choice="join"/>
    </EnumerationDomain>
    <Documentation>
      Split trees give tracks of maxima, and join trees of minima. Auto recognises both. Of a
      contour tree it follows the maxima; choose Join Tree for its minima.
    </Documentation>
  </IntVectorProperty>

  <DoubleVectorProperty name="PersistenceThreshold" label="Persistence Threshold" setting="threshold"
    command="SetPersistenceThreshold" number_of_elements="1" default_values="0">
    <DoubleRangeDomain name="range" min="0"/>
    <Documentation>
      Leaves out every feature of less persistence; 0 keeps all. A track ends where its feature
      falls below this. To hide weak tracks whole, apply Threshold to MaximumPersistence instead.
    </Documentation>
  </DoubleVectorProperty>

  <IntVectorProperty name="ThresholdUnits" label="Threshold Units" setting="threshold_units"
    command="SetThresholdUnits" number_of_elements="1" default_values="0">
    <EnumerationDomain name="enum">
      <Entry value="0" text="Absolute" choice="absolute"/>
      <Entry value="1" text="Percent of Range" choice="percent"/>
    </EnumerationDomain>
    <Documentation>
      Whether the threshold is in the units of the field, or a percentage of each step's range.
    </Documentation>
  </IntVectorProperty>

  <IntVectorProperty name="MaximumNodes" label="Maximum Nodes" setting="max_nodes"
    command="SetMaximumNodes" number_of_elements="1" default_values="0">
    <IntRangeDomain name="range" min="0"/>
    <Documentation>
      Follows only the most persistent features of each step, at two nodes each. 0 sets no limit.
    </Documentation>
  </IntVectorProperty>

  <IntVectorProperty name="Normalize" label="Normalize" setting="normalize"
    command="SetNormalize" number_of_elements="1" default_values="0" panel_visibility="advanced">
    <BooleanDomain name="bool"/>
    <Documentation>
      Scales each step to the range 0 to 1 first. The values and persistences of the outputs are
      then shares of the range.
    </Documentation>
  </IntVectorProperty>

  <IntVectorProperty name="Layout" label="Layout" setting="track_layout"
    command="SetLayout" number_of_elements="1" default_values="0">
    <EnumerationDomain name="enum">
      <Entry value="0" text="Space" choice="space"/>
      <Entry value="1" text="Space and Time" choice="space-time"/>
    </EnumerationDomain>
    <Documentation>
      Space draws each track where its feature went. Space and Time also shifts each step along the
      thinnest axis of the domain, which parts features that follow one another.
    </Documentation>
  </IntVectorProperty>

  <DoubleVectorProperty name="TimeScale" label="Time Scale" setting="time_scale"
    command="SetTimeScale" number_of_elements="1" default_values="0">
    <DoubleRangeDomain name="range" min="0"/>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
        property="Layout" value="1"/>
    </Hints>
    <Documentation>
      The length of one unit of time. 0 makes the series half as long as the domain.
    </Documentation>
  </DoubleVectorProperty>

  <PropertyGroup label="Tracking">
    <Property name="MaximumMove"/>
    <Property name="TreeType"/>
  </PropertyGroup>
  <PropertyGroup label="Simplification">
    <Property name="PersistenceThreshold"/>
    <Property name="ThresholdUnits"/>
    <Property name="MaximumNodes"/>
    <Property name="Normalize"/>
  </PropertyGroup>
  <PropertyGroup label="Drawing">
    <Property name="Layout"/>
    <Property name="TimeScale"/>
  </PropertyGroup>

  <OutputPort index="0" name="Tracks"/>
  <OutputPort index="1" name="Track Table"/>

  <Hints>
    <ShowInMenu category="Merge Trees"/>
    <View port="1" type="None"/>
    <PipelineIcon port="1" name="SpreadSheetView"/>
    <Representation port="0" view="RenderView" type="TrackRepresentation"/>
  </Hints>
</SourceProxy>
