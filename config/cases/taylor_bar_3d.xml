<!-- A quarter of the Taylor bar, in 3D. The same bar as in taylor_bar.xml, between two planes of
     symmetry.

     The reference has Young's modulus 117 GPa and Poisson's ratio 0.35, which give c0 and the shear
     modulus. It is linearly elastic; s and gruneisen are usual values for copper. -->
<ParameterList name="taylor_bar_3d">
  <ParameterList name="grid">
    <Parameter name="lower" value="{0, 0, 0}"/>
    <Parameter name="upper" value="{8 mm, 8 mm, 33.6 mm}"/>
    <Parameter name="cells" value="{40, 40, 168}"/>
  </ParameterList>
  <ParameterList name="boundaries">
    <Parameter name="x_lower" value="reflective"/>
    <Parameter name="y_lower" value="reflective"/>
    <Parameter name="z_lower" value="reflective"/>
  </ParameterList>
  <ParameterList name="time">
    <Parameter name="end" value="80 µs"/>
  </ParameterList>
  <ParameterList name="materials">
    <ParameterList name="bar">
      <Parameter name="model" value="solid"/>
      <ParameterList name="eos">
        <Parameter name="type" value="hugoniot"/>
        <Parameter name="density" value="8930 kg/m^3"/>
        <Parameter name="c0" value="3815.4 m/s"/>
        <Parameter name="s" value="1.49"/>
        <Parameter name="gruneisen" value="2"/>
        <Parameter name="shear_modulus" value="43.333 GPa"/>
      </ParameterList>
      <ParameterList name="plasticity">
        <Parameter name="type" value="johnson_cook"/>
        <Parameter name="A" value="400 MPa"/>
        <Parameter name="B" value="100 MPa"/>
        <Parameter name="n" value="1"/>
      </ParameterList>
    </ParameterList>
  </ParameterList>
  <ParameterList name="regions">
    <ParameterList name="bar">
      <Parameter name="material" value="bar"/>
      <Parameter name="shape" value="cylinder"/>
      <Parameter name="from" value="{0, 0, 0}"/>
      <Parameter name="to" value="{0, 0, 32.4 mm}"/>
      <Parameter name="radius" value="3.2 mm"/>
      <Parameter name="velocity" value="{0, 0, -227 m/s}"/>
    </ParameterList>
  </ParameterList>
  <ParameterList name="output">
    <Parameter name="interval" value="20 µs"/>
  </ParameterList>
</ParameterList>
