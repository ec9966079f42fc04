<SourceProxy name="MergeTreeTracking" label="Merge Tree Tracking"
  algorithm="tracking_filter.TrackingFilter">
  <Documentation short_help="Follow the features of a field through time."
    long_help="A polyline for each maximum or minimum of a series, with their merges and splits.">
    Follows the maxima or minima of a time series. Select the field, or any output of a merge tree
    filter. The steps are read one at a time, and only their trees are kept. Without time, the blocks
    of a multiblock or several inputs are the steps. The outputs are a polyline for each feature, a
    table of the tracks, and a table of their births, deaths, merges and splits.
  </Documentation>

  <DoubleVectorProperty name="MinimumPersistence" label="Minimum Persistence"
    setting="minimum_persistence" command="SetMinimumPersistence"
    number_of_elements="1" default_values="0">
    <DoubleRangeDomain name="range" min="0"/>
    <Documentation>
      Extrema that less than this parts are one feature, with one track. That leaves out noise, and
      keeps the id of twin peaks. It is in the Threshold Units; 5 percent of the range is a good
      start. 0 follows every extremum.
    </Documentation>
  </DoubleVectorProperty>

  <DoubleVectorProperty name="MaximumMove" label="Maximum Move" setting="maximum_move"
    command="SetMaximumMove" number_of_elements="1" default_values="0">
    <DoubleRangeDomain name="range" min="0"/>
    <Documentation>
      The farthest that an extremum may move from one step to the next. 0 takes it from the data;
      the value is then printed, and is in the field data MaximumMove. Raise it if tracks break,
      and lower it if they jump to other features.
    </Documentation>
  </DoubleVectorProperty>

  <PropertyGroup label="Tracking (Move 0: automatic)">
    <Property name="MinimumPersistence"/>
    <Property name="MaximumMove"/>
  </PropertyGroup>

  <Include part="simplification"/>
  <Include part="members"/>

  <IntVectorProperty name="Layout" label="Layout" setting="track_layout"
    command="SetLayout" number_of_elements="1" default_values="0">
    <EnumerationDomain name="enum">
      <Entry value="0" text="Space" choice="space"/>
      <Entry value="1" text="Space and Time" choice="space-time"/>
    </EnumerationDomain>
    <Documentation>
      Space draws each track where its feature went. Space and Time also shifts each step along the
      thinnest axis of the domain, which parts features that follow one another. Turn the view in 3D to
      see that.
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

  <IntVectorProperty name="Connections" label="Connections" setting="track_connections"
    command="SetConnections" number_of_elements="1" default_values="0">
    <EnumerationDomain name="enum">
      <Entry value="0" text="Auto" choice="auto"/>
      <Entry value="1" text="Always" choice="always"/>
      <Entry value="2" text="Never" choice="never"/>
    </EnumerationDomain>
    <Documentation>
      Whether a line joins a track to the one that it splits from or merges into. Auto draws these
      if there is a Minimum Persistence.
    </Documentation>
  </IntVectorProperty>

  <PropertyGroup label="Drawing">
    <Property name="Layout"/>
    <Property name="TimeScale"/>
    <Property name="Connections"/>
  </PropertyGroup>

  <Include part="workers"/>

  <OutputPort index="0" name="Tracks"/>
  <OutputPort index="1" name="Track Table"/>
  <OutputPort index="2" name="Events"/>

  <Hints>
    <ShowInMenu category="Merge Trees"/>
    <View port="0" type="TrackRenderView"/>
    <View port="1" type="None"/>
    <View port="2" type="None"/>
    <PipelineIcon port="0" name="GEOMETRY"/>
    <PipelineIcon port="1" name="SpreadSheetView"/>
    <PipelineIcon port="2" name="SpreadSheetView"/>
    <Representation port="0" view="TrackRenderView" type="TrackRepresentation"/>
    <Representation port="0" view="RenderView" type="TrackRepresentation"/>
  </Hints>
</SourceProxy>
