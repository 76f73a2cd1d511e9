<!-- Water at 1 GPa bursts into air. -->
<ParameterList name="five_equation">
  <ParameterList name="grid">
    <Parameter name="lower" value="{0, 0}"/>
    <Parameter name="upper" value="{1, 1}"/>
    <Parameter name="cells" value="{512, 512}"/>
  </ParameterList>
  <ParameterList name="time">
    <Parameter name="end" value="1"/>
    <Parameter name="max_steps" value="100"/>
  </ParameterList>
  <ParameterList name="materials">
    <ParameterList name="mixture">
      <Parameter name="model" value="five_equation"/>
      <ParameterList name="eos">
        <Parameter name="type" value="stiffened_gas"/>
        <Parameter name="gamma" value="4.4"/>
        <Parameter name="p_inf" value="600 MPa"/>
      </ParameterList>
      <ParameterList name="inert">
        <Parameter name="type" value="ideal_gas"/>
        <Parameter name="gamma" value="1.4"/>
      </ParameterList>
    </ParameterList>
  </ParameterList>
  <ParameterList name="regions">
    <ParameterList name="air">
      <Parameter name="material" value="mixture"/>
      <Parameter name="density" value="1000"/>
      <Parameter name="inert_density" value="50"/>
      <Parameter name="inert_fraction" value="1"/>
      <Parameter name="pressure" value="100 kPa"/>
    </ParameterList>
    <ParameterList name="water">
      <Parameter name="material" value="mixture"/>
      <Parameter name="density" value="1000"/>
      <Parameter name="inert_density" value="50"/>
      <Parameter name="shape" value="sphere"/>
      <Parameter name="center" value="{0.5, 0.5}"/>
      <Parameter name="radius" value="0.35"/>
      <Parameter name="inert_fraction" value="0"/>
      <Parameter name="pressure" value="1 GPa"/>
    </ParameterList>
  </ParameterList>
</ParameterList>
