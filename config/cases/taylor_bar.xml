<!-- A copper bar strikes a frictionless wall at 227 m/s, and mushrooms. Taylor's test, in axial symmetry.
     DYNA3D gives a length of 21.66 mm and a foot radius of 7.02 mm at 80 µs.

     The reference has Young's modulus 117 GPa and Poisson's ratio 0.35, which give c0 and the shear
     modulus. It is linearly elastic; s and gruneisen are usual values for copper. -->
<ParameterList name="taylor_bar">
  <ParameterList name="grid">
    <Parameter name="geometry" value="axisymmetric"/>
    <Parameter name="lower" value="{0, 0}"/>
    <Parameter name="upper" value="{8 mm, 33.6 mm}"/>
    <Parameter name="cells" value="{80, 336}"/>
  </ParameterList>
  <ParameterList name="boundaries">
    <Parameter name="y_lower" value="reflective"/>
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
      <Parameter name="shape" value="box"/>
      <Parameter name="lower" value="{0, 0}"/>
      <Parameter name="upper" value="{3.2 mm, 32.4 mm}"/>
      <Parameter name="velocity" value="{0, -227 m/s}"/>
    </ParameterList>
  </ParameterList>
  <ParameterList name="output">
    <Parameter name="interval" value="10 µs"/>
  </ParameterList>
</ParameterList>
