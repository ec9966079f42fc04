<!-- Makes a render view white and flat. filters/display/ keeps it fitted, and captions it. -->
<Part>
  <StringVectorProperty name="Title" number_of_elements="1" default_values=""
    panel_visibility="default">
    <Documentation>A text of your own at the top of the view.</Documentation>
  </StringVectorProperty>
  <IntVectorProperty name="ShowCaption" number_of_elements="1" default_values="1"
    panel_visibility="default">
    <BooleanDomain name="bool"/>
    <Documentation>Writes the findings at the top of the view, or why it is empty.</Documentation>
  </IntVectorProperty>
  <DoubleVectorProperty name="FittedCamera" number_of_elements="4" default_values="0 0 0 0"
    panel_visibility="never"/>
</Part>
