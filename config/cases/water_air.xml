<!-- Water at 1 GPa against dense air, with a diffuse interface. The exact star state is p = 14.1905 MPa
     and u = 482.61 m/s. -->
<ParameterList name="water_air">
  <ParameterList name="grid">
    <Parameter name="lower" value="{0}"/>
    <Parameter name="upper" value="{1}"/>
    <Parameter name="cells" value="{1000}"/>
  </ParameterList>
  <ParameterList name="time">
    <Parameter name="end" value="220 us"/>
  </ParameterList>
  <ParameterList name="materials">
    <ParameterList name="fluid">
      <Parameter name="library" value="water"/>
      <Parameter name="model" value="five_equation"/>
      <ParameterList name="inert">
        <Parameter name="type" value="ideal_gas"/>
        <Parameter name="gamma" value="1.4"/>
      </ParameterList>
    </ParameterList>
  </ParameterList>
  <ParameterList name="regions">
    <ParameterList name="right">
      <Parameter name="material" value="fluid"/>
      <Parameter name="inert_fraction" value="1"/>
      <Parameter name="inert_density" value="50"/>
      <Parameter name="pressure" value="1 bar"/>
    </ParameterList>
    <ParameterList name="left">
      <Parameter name="material" value="fluid"/>
      <Parameter name="density" value="1000"/>
      <Parameter name="pressure" value="1 GPa"/>
      <Parameter name="shape" value="box"/>
      <Parameter name="lower" value="{0}"/>
      <Parameter name="upper" value="{0.7}"/>
    </ParameterList>
  </ParameterList>
</ParameterList>
