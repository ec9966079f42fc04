<!-- How a field becomes a tree, for a ReadsFields. The panel hides it while no input is a field. -->
<Part>
  <IntVectorProperty name="InputHasFields" command="GetInputHasFields" information_only="1"
    number_of_elements="1" default_values="1" panel_visibility="never">
    <SimpleIntInformationHelper/>
  </IntVectorProperty>

  <StringVectorProperty name="DefaultArray" command="GetDefaultArray" information_only="1"
    repeat_command="1" number_of_elements_per_command="1" panel_visibility="never"/>

  <StringVectorProperty name="ScalarField" label="Scalar Field"
    command="SetInputArrayToProcess" number_of_elements="5" element_types="0 0 0 0 2"
    default_values="0;0;0;0;(active or only array)" default_values_delimiter=";">
    <ArrayListDomain name="array_list" attribute_type="Scalars" input_domain_name="input_array"
      none_string="(active or only array)">
      <RequiredProperties>
        <Property name="Input" function="Input"/>
      </RequiredProperties>
    </ArrayListDomain>
    <Hints><NoDefault/></Hints>
    <Documentation>
      A point or cell array. A vector gives its magnitude, and a colour image its luminance. Points
      that are NaN, blanked or a fill value are left out. An id array is taken only by name.
    </Documentation>
  </StringVectorProperty>

  <IntVectorProperty name="Periodic" label="Periodic" setting="periodic"
    command="SetPeriodic" number_of_elements="1" default_values="0">
    <EnumerationDomain name="enum">
      <Entry value="0" text="none" choice="none"/>
      <Entry value="1" text="x" choice="x"/>
      <Entry value="2" text="y" choice="y"/>
      <Entry value="4" text="z" choice="z"/>
      <Entry value="3" text="xy" choice="xy"/>
      <Entry value="5" text="xz" choice="xz"/>
      <Entry value="6" text="yz" choice="yz"/>
      <Entry value="7" text="xyz" choice="xyz"/>
    </EnumerationDomain>
    <Documentation>
      The axes along which a grid's last layer lies next to its first. It may repeat the first.
    </Documentation>
  </IntVectorProperty>

  <IntVectorProperty name="Blocks" label="Blocks" setting="blocks"
    command="SetBlocks" number_of_elements="1" default_values="0">
    <EnumerationDomain name="enum">
      <Entry value="0" text="Auto" choice="auto"/>
      <Entry value="1" text="Members" choice="members"/>
      <Entry value="2" text="Pieces" choice="pieces"/>
    </EnumerationDomain>
    <Documentation>
      Whether the blocks of a multiblock are members, with a tree each, or pieces of one field.
      Auto takes them as members, and warns if they tile one domain.
    </Documentation>
  </IntVectorProperty>

  <IntVectorProperty name="AllArrays" label="All Arrays" setting="all_arrays"
    command="SetAllArrays" number_of_elements="1" default_values="0">
    <BooleanDomain name="bool"/>
    <Documentation>
      Take every array but ids as a member, with a tree each, instead of Scalar Field.
    </Documentation>
  </IntVectorProperty>

  <StringVectorProperty name="MemberArrays" label="Member Arrays" command="AddMemberArray"
    clean_command="ClearMemberArrays" repeat_command="1" number_of_elements_per_command="1"
    panel_visibility="advanced">
    <ArrayListDomain name="array_list" input_domain_name="input_array">
      <RequiredProperties>
        <Property name="Input" function="Input"/>
      </RequiredProperties>
    </ArrayListDomain>
    <Hints><NoDefault/></Hints>
    <Documentation>
      Take these arrays as members, with a tree each, instead of Scalar Field.
    </Documentation>
  </StringVectorProperty>

  <DoubleVectorProperty name="FillValue" label="Fill Value" command="AddFillValue"
    clean_command="ClearFillValues" repeat_command="1" number_of_elements_per_command="1"
    panel_visibility="advanced">
    <Documentation>
      Values that stand for missing data. Points that hold one are left out.
    </Documentation>
  </DoubleVectorProperty>

  <IntVectorProperty name="GuessFillValue" label="Guess Fill Value" setting="guess_fill"
    command="SetGuessFillValue" number_of_elements="1" default_values="1" panel_visibility="advanced">
    <BooleanDomain name="bool"/>
    <Documentation>
      If no fill value is given, leave out a customary one such as 1e20 or -9999, with a warning,
      where it lies far outside the rest of the field.
    </Documentation>
  </IntVectorProperty>

  <IntVectorProperty name="JoinPoints" label="Join Points" setting="join_points"
    command="SetJoinPoints" number_of_elements="1" default_values="1" panel_visibility="advanced">
    <BooleanDomain name="bool"/>
    <Documentation>
      Join points that lie in one place and agree in value, as between pieces and along seams.
    </Documentation>
  </IntVectorProperty>

  <PropertyGroup label="Fields">
    <Property name="ScalarField"/>
    <Property name="Periodic"/>
    <Property name="Blocks"/>
    <Property name="AllArrays"/>
    <Property name="MemberArrays"/>
    <Property name="FillValue"/>
    <Property name="GuessFillValue"/>
    <Property name="JoinPoints"/>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
        property="InputHasFields" value="1"/>
    </Hints>
  </PropertyGroup>
</Part>
