<!-- Aluminium strikes aluminium at 400 m/s, in 1D. Each plate gets an elastic precursor at 6339.5 m/s and
     a plastic shock at 5404.6 m/s. `ghostwave riemann` prints the exact solution. -->
<ParameterList name="plate_impact">
  <ParameterList name="grid">
    <Parameter name="lower" value="{0}"/>
    <Parameter name="upper" value="{20 mm}"/>
    <Parameter name="cells" value="{1000}"/>
  </ParameterList>
  <ParameterList name="time">
    <Parameter name="end" value="1.2 µs"/>
  </ParameterList>
  <ParameterList name="materials">
    <ParameterList name="flyer">
      <Parameter name="library" value="aluminium"/>
    </ParameterList>
    <ParameterList name="target">
      <Parameter name="library" value="aluminium"/>
    </ParameterList>
  </ParameterList>
  <ParameterList name="regions">
    <ParameterList name="target">
      <Parameter name="material" value="target"/>
    </ParameterList>
    <ParameterList name="flyer">
      <Parameter name="material" value="flyer"/>
      <Parameter name="shape" value="box"/>
      <Parameter name="lower" value="{0}"/>
      <Parameter name="upper" value="{10 mm}"/>
      <Parameter name="velocity" value="{400 m/s}"/>
    </ParameterList>
  </ParameterList>
  <ParameterList name="output">
    <ParameterList name="gauges">
      <ParameterList name="inside">
        <Parameter name="position" value="{12 mm}"/>
      </ParameterList>
    </ParameterList>
  </ParameterList>
</ParameterList>
