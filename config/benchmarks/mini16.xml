<!-- A detonation crosses a slab of C4, on the 33.5 µm cells that resolve its reaction zone. -->
<ParameterList name="mini16">
  <ParameterList name="grid">
    <Parameter name="lower" value="{0, 0}"/>
    <Parameter name="upper" value="{12.864 mm, 4.288 mm}"/>
    <Parameter name="cells" value="{384, 128}"/>
  </ParameterList>
  <ParameterList name="boundaries">
    <Parameter name="x_lower" value="reflective"/>
  </ParameterList>
  <ParameterList name="time">
    <Parameter name="end" value="1.5 µs"/>
  </ParameterList>
  <ParameterList name="materials">
    <ParameterList name="c4">
      <Parameter name="library" value="c4"/>
      <Parameter name="model" value="mini16"/>
      <ParameterList name="inert">
        <Parameter name="type" value="ideal_gas"/>
        <Parameter name="gamma" value="1.4"/>
        <Parameter name="cv" value="718"/>
      </ParameterList>
    </ParameterList>
  </ParameterList>
  <ParameterList name="regions">
    <ParameterList name="slab">
      <Parameter name="material" value="c4"/>
      <Parameter name="density" value="1590"/>
      <Parameter name="inert_density" value="1.2"/>
      <Parameter name="inert_fraction" value="1e-06"/>
      <Parameter name="pressure" value="100 kPa"/>
    </ParameterList>
    <ParameterList name="booster">
      <Parameter name="material" value="c4"/>
      <Parameter name="density" value="1590"/>
      <Parameter name="inert_density" value="1.2"/>
      <Parameter name="inert_fraction" value="1e-06"/>
      <Parameter name="shape" value="half_space"/>
      <Parameter name="point" value="{0.402 mm, 0}"/>
      <Parameter name="normal" value="{1, 0}"/>
      <Parameter name="pressure" value="30 GPa"/>
      <Parameter name="reactant_fraction" value="0"/>
    </ParameterList>
  </ParameterList>
</ParameterList>
