<!-- Which distance is computed. -->
<Part>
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

  <PropertyGroup label="Distance (Maximum Move 0: no limit)">
    <Property name="Metric"/>
    <Property name="MaximumMove"/>
  </PropertyGroup>
</Part>
