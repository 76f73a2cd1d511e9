<!-- A sustained shock in C4 that runs to detonation. It gives one point of the Pop-plot of Michael and
     Nikiforakis 2018.

     The paper does not say how it drives the shock. Here the C4 meets a rigid wall, which is a piston
     in its own frame: 600 m/s gives 3.9 GPa. -->
<ParameterList name="c4_pop_plot">
  <ParameterList name="grid">
    <Parameter name="lower" value="{0}"/>
    <Parameter name="upper" value="{30 mm}"/>
    <Parameter name="cells" value="{1200}"/>
  </ParameterList>
  <ParameterList name="boundaries">
    <Parameter name="x_lower" value="reflective"/>
  </ParameterList>
  <ParameterList name="time">
    <Parameter name="end" value="5 us"/>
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
      <Parameter name="velocity" value="{-600 m/s}"/>
    </ParameterList>
  </ParameterList>
  <ParameterList name="output">
    <Parameter name="interval" value="0.1 us"/>
  </ParameterList>
</ParameterList>
