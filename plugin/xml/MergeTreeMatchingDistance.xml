<SourceProxy name="MergeTreeMatchingDistance" label="Merge Tree Matching Distance"
  algorithm="distance_filter.DistanceFilter">
  <Documentation short_help="Compare merge trees, and show which feature sets their distance."
    long_help="The distance matrix of two or more merge trees, and the matching of one pair.">
    Computes the merge tree matching distance of Bollen, Tennakoon and Levine (IEEE VIS 2022)
    between all members of its input: fields, the steps of a time series, or trees from TTK or Merge
    Tree From Field. The distance is in the units of the field, and the trees need no
    simplification. Apply opens the heat map of the matrix, and the matching of one pair; click a
    cell to see another. The other outputs are the matrix and all pairs as tables, the matched
    regions in the two fields, and the ranked differences of the pair.
  </Documentation>

  <Include part="members"/>
  <Include part="distance"/>
  <Include part="simplification"/>

  <StringVectorProperty name="NameChoices" command="GetNameChoices" information_only="1"
    repeat_command="1" number_of_elements_per_command="1" panel_visibility="never"/>

  <StringVectorProperty name="FirstName" label="First Name" setting="first_name"
    command="SetFirstName" number_of_elements="1" default_values="(by number)">
    <StringListDomain name="list">
      <RequiredProperties>
        <Property name="NameChoices" function="StringInfo"/>
      </RequiredProperties>
    </StringListDomain>
    <Hints><NoDefault/></Hints>
    <Documentation>
      The name of the first member of the pair that is shown, in place of First Tree.
    </Documentation>
  </StringVectorProperty>

  <IntVectorProperty name="FirstTree" label="First Tree" setting="first_tree"
    command="SetFirstTree" number_of_elements="1" default_values="0">
    <IntRangeDomain name="range" min="0"/>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
        property="FirstName" value="(by number)"/>
    </Hints>
    <Documentation>
      The treeID of the first member of the pair that is shown. A click on the heat map sets it too.
      Changing it does not recompute the matrix.
    </Documentation>
  </IntVectorProperty>

  <StringVectorProperty name="SecondName" label="Second Name" setting="second_name"
    command="SetSecondName" number_of_elements="1" default_values="(by number)">
    <StringListDomain name="list">
      <RequiredProperties>
        <Property name="NameChoices" function="StringInfo"/>
      </RequiredProperties>
    </StringListDomain>
    <Hints><NoDefault/></Hints>
    <Documentation>
      The name of the second member of the pair that is shown, in place of Second Tree.
    </Documentation>
  </StringVectorProperty>

  <IntVectorProperty name="SecondTree" label="Second Tree" setting="second_tree"
    command="SetSecondTree" number_of_elements="1" default_values="1">
    <IntRangeDomain name="range" min="0"/>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
        property="SecondName" value="(by number)"/>
    </Hints>
    <Documentation>
      The treeID of the second member of the pair that is shown. A click on the heat map sets it too.
      Changing it does not recompute the matrix.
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

  <IntVectorProperty name="FindRegions" label="Find Regions" setting="regions"
    command="SetFindRegions" number_of_elements="1" default_values="1" panel_visibility="advanced">
    <BooleanDomain name="bool"/>
    <Documentation>
      Fills the Regions output. That reads and sweeps the two fields of the shown pair once more,
      so turn it off for very large fields.
    </Documentation>
  </IntVectorProperty>

  <Include part="performance"/>

  <PropertyGroup label="Matching Shown">
    <Property name="FirstName"/>
    <Property name="FirstTree"/>
    <Property name="SecondName"/>
    <Property name="SecondTree"/>
    <Property name="Layout"/>
    <Property name="DisplayThreshold"/>
    <Property name="Labels"/>
    <Property name="AutomaticOffset"/>
    <Property name="Offset"/>
    <Property name="FindRegions"/>
  </PropertyGroup>

  <OutputPort index="0" name="Distance Matrix"/>
  <OutputPort index="1" name="Matching"/>
  <OutputPort index="2" name="Pairs"/>
  <OutputPort index="3" name="Heat Map"/>
  <OutputPort index="4" name="Regions"/>
  <OutputPort index="5" name="Differences"/>

  <Hints>
    <ShowInMenu category="Merge Trees"/>
    <View port="0" type="None"/>
    <View port="1" type="MatchingRenderView"/>
    <View port="2" type="None"/>
    <View port="3" type="HeatMapRenderView"/>
    <View port="4" type="None"/>
    <View port="5" type="None"/>
    <PipelineIcon port="0" name="SpreadSheetView"/>
    <PipelineIcon port="1" name="GEOMETRY"/>
    <PipelineIcon port="2" name="SpreadSheetView"/>
    <PipelineIcon port="3" name="GEOMETRY"/>
    <PipelineIcon port="4" name="GEOMETRY"/>
    <PipelineIcon port="5" name="SpreadSheetView"/>
    <Representation port="1" view="MatchingRenderView" type="MatchingRepresentation"/>
    <Representation port="3" view="HeatMapRenderView" type="HeatMapRepresentation"/>
    <Representation port="3" view="MatchingRenderView" type="HeatMapRepresentation"/>
    <Representation port="3" view="SummaryRenderView" type="HeatMapRepresentation"/>
    <Representation port="3" view="RenderView" type="UnlitRepresentation"/>
    <Representation port="4" view="RenderView" type="RegionRepresentation"/>
    <Representation port="4" view="MatchingRenderView" type="RegionRepresentation"/>
  </Hints>
</SourceProxy>
