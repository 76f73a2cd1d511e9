<!-- A steady detonation in C4. A layer of products at 30 GPa starts it, and it settles at the Chapman-
     Jouguet speed of 8118 m/s (Michael and Nikiforakis 2018, C4 ZND). -->
<ParameterList name="c4_slab">
  <ParameterList name="grid">
    <Parameter name="lower" value="{0}"/>
    <Parameter name="upper" value="{64.32 mm}"/>
    <Parameter name="cells" value="{1920}"/>
  </ParameterList>
  <ParameterList name="boundaries">
    <Parameter name="x_lower" value="reflective"/>
  </ParameterList>
  <ParameterList name="time">
    <Parameter name="end" value="7 us"/>
  </ParameterList>
  <ParameterList name="materials">
    <ParameterList name="c4">
      <Parameter name="library" value="c4"/>
    </ParameterList>
  </ParameterList>
  <ParameterList name="regions">
    <ParameterList name="slab">
      <Parameter name="material" value="c4"/>
      <Parameter name="density" value="1590"/>
      <Parameter name="pressure" value="1 bar"/>
    </ParameterList>
    <ParameterList name="booster">
      <Parameter name="material" value="c4"/>
      <Parameter name="density" value="1590"/>
      <Parameter name="pressure" value="30 GPa"/>
      <Parameter name="reactant_fraction" value="0"/>
      <Parameter name="shape" value="box"/>
      <Parameter name="lower" value="{0}"/>
      <Parameter name="upper" value="{0.402 mm}"/>
    </ParameterList>
  </ParameterList>
  <ParameterList name="output">
    <Parameter name="interval" value="0.5 us"/>
  </ParameterList>
</ParameterList>
