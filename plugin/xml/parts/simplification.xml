<!-- The fields of Simplification. -->
<Part>
  <DoubleVectorProperty name="PersistenceThreshold" label="Persistence Threshold" setting="threshold"
    command="SetPersistenceThreshold" number_of_elements="1" default_values="0">
    <DoubleRangeDomain name="range" min="0"/>
    <Documentation>
      Removes every feature of less persistence before the trees are compared. 0 keeps all.
    </Documentation>
  </DoubleVectorProperty>

  <IntVectorProperty name="ThresholdUnits" label="Threshold Units" setting="threshold_units"
    command="SetThresholdUnits" number_of_elements="1" default_values="0">
    <EnumerationDomain name="enum">
      <Entry value="0" text="Absolute" choice="absolute"/>
      <Entry value="1" text="Percent of Range" choice="percent"/>
    </EnumerationDomain>
    <Documentation>
      Whether the threshold is in the units of the field, or a percentage of each tree's own
      range.
    </Documentation>
  </IntVectorProperty>

  <IntVectorProperty name="MaximumNodes" label="Maximum Nodes" setting="max_nodes"
    command="SetMaximumNodes" number_of_elements="1" default_values="0">
    <IntRangeDomain name="range" min="0"/>
    <Documentation>
      Keeps the most persistent features of each tree, at two nodes each: 14 keeps seven. 0 sets
      no limit.
    </Documentation>
  </IntVectorProperty>

  <IntVectorProperty name="Normalize" label="Normalize" setting="normalize"
    command="SetNormalize" number_of_elements="1" default_values="0">
    <BooleanDomain name="bool"/>
    <Documentation>
      Scales each tree to the range 0 to 1 first, for members that differ in amplitude. Values,
      distances and an absolute threshold are then shares of the range.
    </Documentation>
  </IntVectorProperty>

  <PropertyGroup label="Simplification">
    <Property name="PersistenceThreshold"/>
    <Property name="ThresholdUnits"/>
    <Property name="MaximumNodes"/>
    <Property name="Normalize"/>
  </PropertyGroup>
</Part>
