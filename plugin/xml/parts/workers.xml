<!-- A filter that is made from the menu starts with 0, and one of a script with 1. -->
<Part>
  <IntVectorProperty name="Workers" label="Workers" setting="workers"
    command="SetWorkers" number_of_elements="1" default_values="1">
    <IntRangeDomain name="range" min="0"/>
    <Documentation>
      How many processes share the work; 0 means one for each core. Small jobs use one. Under
      MPI the ranks share it instead. The numbers are the same either way.
    </Documentation>
  </IntVectorProperty>
</Part>
