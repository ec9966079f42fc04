<SourceProxy name="MergeTreeAverage" label="Merge Tree Average"
  algorithm="average_filter.AverageFilter">
  <Documentation short_help="The tree that an ensemble agrees on."
    long_help="An average merge tree, and a table of its features with the share of the members that have each.">
    Averages the merge trees of fields, of a time series, or from TTK. The outputs are the average's
    nodes and arcs in TTK's form, which can be compared again; a table of its features, with their
    places, values and support; its distance to each member; and a drawing. With two members, a
    slider moves the tree from one to the other.
  </Documentation>

  <IntVectorProperty name="InputIsPair" command="GetInputIsPair" information_only="1"
    number_of_elements="1" default_values="1" panel_visibility="never">
    <SimpleIntInformationHelper/>
  </IntVectorProperty>

  <DoubleVectorProperty name="Between" label="Between" setting="share"
    command="SetBetween" number_of_elements="1" default_values="0.5" animateable="1">
    <DoubleRangeDomain name="range" min="0" max="1"/>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
        property="InputIsPair" value="1"/>
    </Hints>
    <Documentation>
      With two members, the share of the way from the first to the second. The tree's interleaving
      distances to them are these shares of theirs.
    </Documentation>
  </DoubleVectorProperty>

  <IntVectorProperty name="Pairing" label="Pairing" setting="pairing"
    command="SetPairing" number_of_elements="1" default_values="0">
    <EnumerationDomain name="enum">
      <Entry value="0" text="Auto" choice="auto"/>
      <Entry value="1" text="By Place" choice="place"/>
      <Entry value="2" text="By Value" choice="value"/>
    </EnumerationDomain>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
        property="InputIsPair" value="0"/>
    </Hints>
    <Documentation>
      How the features of three or more members are told to be one. Auto pairs them by place where
      the members share a domain. By Value suits features that travel, and separate shapes.
    </Documentation>
  </IntVectorProperty>

  <DoubleVectorProperty name="MaximumMove" label="Maximum Move" setting="maximum_move"
    command="SetMaximumMove" number_of_elements="1" default_values="0">
    <DoubleRangeDomain name="range" min="0"/>
    <Documentation>
      How far a member's feature may lie from its mean place. 0 takes that from the data; between
      two members, it sets no limit.
    </Documentation>
  </DoubleVectorProperty>

  <IntVectorProperty name="Metric" label="Metric" setting="metric"
    command="SetMetric" number_of_elements="1" default_values="0" panel_visibility="advanced">
    <EnumerationDomain name="enum">
      <Entry value="0" text="Matching" choice="matching"/>
      <Entry value="1" text="Interleaving" choice="interleaving"/>
      <Entry value="2" text="Bottleneck" choice="bottleneck"/>
    </EnumerationDomain>
    <Documentation>That of the distances to the members. It does not change the tree.</Documentation>
  </IntVectorProperty>

  <PropertyGroup label="Average (Maximum Move 0: automatic)">
    <Property name="Between"/>
    <Property name="Pairing"/>
    <Property name="MaximumMove"/>
    <Property name="Metric"/>
  </PropertyGroup>

  <Include part="members"/>
  <Include part="simplification"/>
  <Include part="workers"/>

  <OutputPort index="0" name="Skeleton Nodes"/>
  <OutputPort index="1" name="Skeleton Arcs"/>
  <OutputPort index="2" name="Features"/>
  <OutputPort index="3" name="Members"/>
  <OutputPort index="4" name="Drawing"/>

  <Hints>
    <ShowInMenu category="Merge Trees"/>
    <Visibility replace_input="0"/>
    <View port="4" type="MatchingRenderView"/>
    <View port="2" type="SpreadSheetView"/>
    <View port="3" type="None"/>
    <PipelineIcon port="2" name="SpreadSheetView"/>
    <PipelineIcon port="3" name="SpreadSheetView"/>
    <PipelineIcon port="4" name="GEOMETRY"/>
    <Representation port="4" view="MatchingRenderView" type="MatchingRepresentation"/>
  </Hints>
</SourceProxy>
