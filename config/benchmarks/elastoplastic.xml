<!-- Aluminium in which one half is sheared far past its yield point. -->
<ParameterList name="elastoplastic">
  <ParameterList name="grid">
    <Parameter name="lower" value="{0, 0}"/>
    <Parameter name="upper" value="{40 mm, 40 mm}"/>
    <Parameter name="cells" value="{512, 512}"/>
  </ParameterList>
  <ParameterList name="boundaries">
    <Parameter name="x_lower" value="periodic"/>
    <Parameter name="x_upper" value="periodic"/>
    <Parameter name="y_lower" value="periodic"/>
    <Parameter name="y_upper" value="periodic"/>
  </ParameterList>
  <ParameterList name="time">
    <Parameter name="end" value="1"/>
    <Parameter name="max_steps" value="50"/>
  </ParameterList>
  <ParameterList name="materials">
    <ParameterList name="metal">
      <Parameter name="library" value="aluminium"/>
    </ParameterList>
  </ParameterList>
  <ParameterList name="regions">
    <ParameterList name="rest">
      <Parameter name="material" value="metal"/>
      <Parameter name="velocity" value="{0, sin(2*pi*y/0.04)}"/>
    </ParameterList>
    <ParameterList name="shear">
      <Parameter name="material" value="metal"/>
      <Parameter name="shape" value="box"/>
      <Parameter name="lower" value="{10 mm, 0}"/>
      <Parameter name="upper" value="{30 mm, 40 mm}"/>
      <Parameter name="velocity" value="{0, 2000*(1 - abs(x - 0.02)/0.01)}"/>
    </ParameterList>
  </ParameterList>
</ParameterList>
