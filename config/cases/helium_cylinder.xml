<!-- A Mach 1.22 shock in air crosses a cylinder of helium. The experiment is that of Haas and
     Sturtevant 1987, whose helium held some air: the upstream face moves at 170 m/s, the downstream
     face at 145 and the jet at 230, each within 10%.

     The grid covers half of the tube, which is 89 mm wide. The shock reaches the cylinder at 12 µs. -->
<ParameterList name="helium_cylinder">
  <ParameterList name="grid">
    <Parameter name="lower" value="{-50 mm, 0}"/>
    <Parameter name="upper" value="{128 mm, 44.5 mm}"/>
    <Parameter name="cells" value="{512, 128}"/>
  </ParameterList>
  <ParameterList name="boundaries">
    <Parameter name="y_lower" value="reflective"/>
    <Parameter name="y_upper" value="reflective"/>
  </ParameterList>
  <ParameterList name="time">
    <Parameter name="end" value="400 us"/>
  </ParameterList>
  <ParameterList name="materials">
    <ParameterList name="gases">
      <Parameter name="library" value="air"/>
      <Parameter name="model" value="five_equation"/>
      <ParameterList name="inert">
        <Parameter name="type" value="ideal_gas"/>
        <Parameter name="gamma" value="1.648"/>
      </ParameterList>
    </ParameterList>
  </ParameterList>
  <ParameterList name="regions">
    <ParameterList name="air">
      <Parameter name="material" value="gases"/>
      <Parameter name="density" value="1.225"/>
      <Parameter name="pressure" value="101325"/>
    </ParameterList>
    <ParameterList name="shocked">
      <Parameter name="material" value="gases"/>
      <Parameter name="density" value="1.686046"/>
      <Parameter name="pressure" value="159060"/>
      <Parameter name="velocity" value="{113.5243, 0}"/>
      <Parameter name="shape" value="half_space"/>
      <Parameter name="point" value="{-30 mm, 0}"/>
      <Parameter name="normal" value="{1, 0}"/>
    </ParameterList>
    <ParameterList name="helium">
      <Parameter name="material" value="gases"/>
      <Parameter name="inert_fraction" value="1"/>
      <Parameter name="inert_density" value="0.2228"/>
      <Parameter name="pressure" value="101325"/>
      <Parameter name="shape" value="sphere"/>
      <Parameter name="center" value="{0, 0}"/>
      <Parameter name="radius" value="25 mm"/>
    </ParameterList>
  </ParameterList>
  <ParameterList name="output">
    <Parameter name="interval" value="20 us"/>
  </ParameterList>
</ParameterList>
