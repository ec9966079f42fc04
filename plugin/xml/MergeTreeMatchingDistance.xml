<SourceProxy name="MergeTreeMatchingDistance" label="Merge Tree Matching Distance"
  algorithm="distance_filter.DistanceFilter">
  <Documentation short_help="Compare merge trees, and show which feature sets their distance."
    long_help="The distance matrix of two or more merge trees, and the matching of one pair.">
    Computes the merge tree matching distance of Bollen, Tennakoon and Levine (IEEE VIS 2022)
    between all its input trees. Select the Skeleton Arcs of two or more trees, or an ensemble of
    them, from TTK or from Merge Tree From Field. The distance is in the units of the field, and the
    trees need no simplification. The outputs are the matrix as a table, the matching of one pair,
    a table of all pairs with their bounds, the matrix as an image, and, if you connect the
    Segmentations too, the matched regions in the two fields.
  </Documentation>

  <Include part="members"/>

  <IntVectorProperty name="Metric" label="Metric" setting="metric"
    command="SetMetric" number_of_elements="1" default_values="0">
    <EnumerationDomain name="enum">
      <Entry value="0" text="Matching" choice="matching"/>
      <Entry value="1" text="Interleaving" choice="interleaving"/>
      <Entry value="2" text="Bottleneck" choice="bottleneck"/>
    </EnumerationDomain>
    <Documentation>
      Matching is the distance of the paper. Interleaving is almost always the same number, and
      is guaranteed not to exceed the largest difference between the two fields. Bottleneck
      compares the persistence diagrams only, and cannot see how features are nested.
    </Documentation>
  </IntVectorProperty>

  <DoubleVectorProperty name="MaximumMove" label="Maximum Move" setting="maximum_move"
    command="SetMaximumMove" number_of_elements="1" default_values="0">
    <DoubleRangeDomain name="range" min="0"/>
    <Documentation>
      Only features at most this far apart in space may be partners; the two global extrema always
      may. 0 sets no limit. With a limit the result is at least the plain distance, and no metric.
    </Documentation>
  </DoubleVectorProperty>

  <Include part="simplification"/>

  <IntVectorProperty name="FirstTree" label="First Tree" setting="first_tree"
    command="SetFirstTree" number_of_elements="1" default_values="0">
    <IntRangeDomain name="range" min="0"/>
    <Documentation>
      The treeID of the first tree that the Matching and Regions outputs show. Changing it does
      not recompute the matrix.
    </Documentation>
  </IntVectorProperty>

  <IntVectorProperty name="SecondTree" label="Second Tree" setting="second_tree"
    command="SetSecondTree" number_of_elements="1" default_values="1">
    <IntRangeDomain name="range" min="0"/>
    <Documentation>
      The treeID of the second tree that the Matching and Regions outputs show. Changing it does
      not recompute the matrix.
    </Documentation>
  </IntVectorProperty>

  <IntVectorProperty name="Layout" label="Layout" setting="layout"
    command="SetLayout" number_of_elements="1" default_values="0">
    <EnumerationDomain name="enum">
      <Entry value="0" text="Planar" choice="planar"/>
      <Entry value="1" text="Domain" choice="domain"/>
    </EnumerationDomain>
    <Documentation>
      Planar draws the two trees side by side, with the value as the height. Domain draws them
      through their critical points, to be seen over the data.
    </Documentation>
  </IntVectorProperty>

  <DoubleVectorProperty name="DisplayThreshold" label="Display Threshold" setting="display_threshold"
    command="SetDisplayThreshold" number_of_elements="1" default_values="0">
    <DoubleRangeDomain name="range" min="0" max="100"/>
    <Documentation>
      Hides the branches that are shorter than this percentage of the range, unless they set the
      distance. It changes the drawing only.
    </Documentation>
  </DoubleVectorProperty>

  <IntVectorProperty name="Labels" label="Labels" setting="labels"
    command="SetLabels" number_of_elements="1" default_values="1">
    <BooleanDomain name="bool"/>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
        property="Layout" value="0"/>
    </Hints>
    <Documentation>
      Adds the distance, its explanation, a value axis, the names and a key to the Planar layout.
      They are cells of Kind 3 and 4.
    </Documentation>
  </IntVectorProperty>

  <IntVectorProperty name="AutomaticOffset" label="Automatic Offset" setting="automatic_offset"
    command="SetAutomaticOffset" number_of_elements="1" default_values="1">
    <BooleanDomain name="bool"/>
    <Documentation>
      In the Domain layout and in Regions, shifts the second tree and its field until they are
      clear of the first. The field data Offset of both outputs holds the shift.
    </Documentation>
  </IntVectorProperty>

  <DoubleVectorProperty name="Offset" label="Offset" setting="offset"
    command="SetOffset" number_of_elements="3" default_values="0 0 0">
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
        property="AutomaticOffset" value="0"/>
    </Hints>
    <Documentation>
      In the Domain layout and in Regions, the shift of the second tree and its field when it is
      not automatic. With no shift, the two lie over one another.
    </Documentation>
  </DoubleVectorProperty>

  <Include part="workers"/>

  <IntVectorProperty name="SearchLimit" label="Search Limit" setting="search_limit"
    command="SetSearchLimit" number_of_elements="1" default_values="1000000" panel_visibility="advanced">
    <IntRangeDomain name="range" min="0"/>
    <Documentation>
      Search steps for each pair; a million take a few seconds. A pair that needs more gets an
      upper and a lower bound, and a warning. Steps are counted, not timed, so a state gives the
      same numbers on any machine.
    </Documentation>
  </IntVectorProperty>

  <PropertyGroup label="Distance (Maximum Move 0: no limit)">
    <Property name="Metric"/>
    <Property name="MaximumMove"/>
  </PropertyGroup>
  <PropertyGroup label="Matching Shown">
    <Property name="FirstTree"/>
    <Property name="SecondTree"/>
    <Property name="Layout"/>
    <Property name="DisplayThreshold"/>
    <Property name="Labels"/>
    <Property name="AutomaticOffset"/>
    <Property name="Offset"/>
  </PropertyGroup>
  <PropertyGroup label="Performance">
    <Property name="Workers"/>
    <Property name="SearchLimit"/>
  </PropertyGroup>

  <OutputPort index="0" name="Distance Matrix"/>
  <OutputPort index="1" name="Matching"/>
  <OutputPort index="2" name="Pairs"/>
  <OutputPort index="3" name="Heat Map"/>
  <OutputPort index="4" name="Regions"/>
  <OutputPort index="5" name="Differences"/>

  <Hints>
    <ShowInMenu category="Merge Trees"/>
    <View port="0" type="SpreadSheetView"/>
    <View port="1" type="MatchingRenderView"/>
    <View port="2" type="None"/>
    <View port="3" type="None"/>
    <View port="4" type="None"/>
    <View port="5" type="None"/>
    <PipelineIcon port="1" name="GEOMETRY"/>
    <PipelineIcon port="2" name="SpreadSheetView"/>
    <PipelineIcon port="3" name="GEOMETRY"/>
    <PipelineIcon port="4" name="GEOMETRY"/>
    <PipelineIcon port="5" name="SpreadSheetView"/>
    <Representation port="1" view="MatchingRenderView" type="MatchingRepresentation"/>
    <RepresentationType port="3" view="RenderView" type="Surface"/>
    <RepresentationType port="3" view="MatchingRenderView" type="Surface"/>
    <Representation port="4" view="RenderView" type="RegionRepresentation"/>
    <Representation port="4" view="MatchingRenderView" type="RegionRepresentation"/>
  </Hints>
</SourceProxy>
