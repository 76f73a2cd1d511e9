<!-- Sedov's spherical blast, on one octant in 3D. An energy of 0.851072 in gas of unit density puts the
     shock at radius 1 at time 1 (Sedov 1959).

     The energy starts as a Gaussian of width 0.03, whose integral hardly depends on the grid. -->
<ParameterList name="sedov_3d">
  <ParameterList name="grid">
    <Parameter name="lower" value="{0, 0, 0}"/>
    <Parameter name="upper" value="{1.2, 1.2, 1.2}"/>
    <Parameter name="cells" value="{96, 96, 96}"/>
  </ParameterList>
  <ParameterList name="boundaries">
    <Parameter name="x_lower" value="reflective"/>
    <Parameter name="y_lower" value="reflective"/>
    <Parameter name="z_lower" value="reflective"/>
  </ParameterList>
  <ParameterList name="time">
    <Parameter name="end" value="1"/>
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
    <ParameterList name="blast">
      <Parameter name="material" value="gas"/>
      <Parameter name="density" value="1"/>
      <Parameter name="pressure" value="1e-6 + 0.4*0.851072*exp(-(x^2 + y^2 + z^2)/0.03^2)/(pi^1.5*0.03^3)"/>
    </ParameterList>
  </ParameterList>
  <ParameterList name="output">
    <ParameterList name="lines">
      <ParameterList name="axis">
        <Parameter name="from" value="{0, 0, 0}"/>
        <Parameter name="to" value="{1.2, 0, 0}"/>
      </ParameterList>
      <ParameterList name="diagonal">
        <Parameter name="from" value="{0, 0, 0}"/>
        <Parameter name="to" value="{1.2, 1.2, 1.2}"/>
      </ParameterList>
    </ParameterList>
  </ParameterList>
</ParameterList>
