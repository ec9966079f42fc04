<!-- What the pairs may cost. -->
<Part>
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

  <PropertyGroup label="Performance">
    <Property name="Workers"/>
    <Property name="SearchLimit"/>
  </PropertyGroup>
</Part>
