<!-- A blast in a moving gas with ripples, so that no cell is idle. -->
<ParameterList name="euler_3d">
  <ParameterList name="grid">
    <Parameter name="lower" value="{0, 0, 0}"/>
    <Parameter name="upper" value="{1, 1, 1}"/>
    <Parameter name="cells" value="{128, 128, 128}"/>
  </ParameterList>
  <ParameterList name="boundaries">
    <Parameter name="x_lower" value="periodic"/>
    <Parameter name="x_upper" value="periodic"/>
    <Parameter name="y_lower" value="periodic"/>
    <Parameter name="y_upper" value="periodic"/>
    <Parameter name="z_lower" value="periodic"/>
    <Parameter name="z_upper" value="periodic"/>
  </ParameterList>
  <ParameterList name="time">
    <Parameter name="end" value="1"/>
    <Parameter name="max_steps" value="20"/>
  </ParameterList>
  <ParameterList name="materials">
    <ParameterList name="gas">
      <Parameter name="model" value="euler"/>
      <ParameterList name="eos">
        <Parameter name="type" value="ideal_gas"/>
        <Parameter name="gamma" value="1.4"/>
      </ParameterList>
    </ParameterList>
  </ParameterList>
  <ParameterList name="regions">
    <ParameterList name="ripples">
      <Parameter name="material" value="gas"/>
      <Parameter name="density" value="1 + 0.2*sin(2*pi*x)*sin(2*pi*y)*sin(2*pi*z)"/>
      <Parameter name="pressure" value="0.1"/>
      <Parameter name="velocity" value="{0.3, 0.2, 0.1}"/>
    </ParameterList>
    <ParameterList name="blast">
      <Parameter name="material" value="gas"/>
      <Parameter name="shape" value="sphere"/>
      <Parameter name="center" value="{0.5, 0.5, 0.5}"/>
      <Parameter name="radius" value="0.2"/>
      <Parameter name="density" value="1"/>
      <Parameter name="pressure" value="10"/>
      <Parameter name="velocity" value="{0.3, 0.2, 0.1}"/>
    </ParameterList>
  </ParameterList>
</ParameterList>
