<!-- Stressed elastic copper strikes a dense gas at 2 km/s. From Michael and Nikiforakis (2018), where the
     gas stands for the products of PBX 9404. The copper's density follows from its deformation, and is
     10444 kg/m³. `ghostwave riemann` prints the exact solution. -->
<ParameterList name="copper_gas">
  <ParameterList name="grid">
    <Parameter name="lower" value="{0}"/>
    <Parameter name="upper" value="{10 mm}"/>
    <Parameter name="cells" value="{500}"/>
  </ParameterList>
  <ParameterList name="time">
    <Parameter name="end" value="0.9 µs"/>
  </ParameterList>
  <ParameterList name="materials">
    <ParameterList name="copper">
      <Parameter name="library" value="elastic_copper"/>
    </ParameterList>
    <ParameterList name="gas">
      <Parameter name="library" value="pbx9404_products"/>
    </ParameterList>
  </ParameterList>
  <ParameterList name="regions">
    <ParameterList name="gas">
      <Parameter name="material" value="gas"/>
      <Parameter name="density" value="1840 kg/m^3"/>
      <Parameter name="pressure" value="1 bar"/>
    </ParameterList>
    <ParameterList name="copper">
      <Parameter name="material" value="copper"/>
      <Parameter name="shape" value="box"/>
      <Parameter name="lower" value="{0}"/>
      <Parameter name="upper" value="{5 mm}"/>
      <Parameter name="velocity" value="{2000 m/s, 0, 100 m/s}"/>
      <Parameter name="deformation" value="{1, 0, 0, -0.01, 0.95, 0.02, -0.015, 0, 0.9}"/>
    </ParameterList>
  </ParameterList>
</ParameterList>
