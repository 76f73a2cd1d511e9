<!-- A beryllium ring collapses until plastic work has used up its kinetic energy. A quarter of it, in
     plane strain. An incompressible ring of radii 80 and 100 mm, with an inward velocity of 417.1 m/s ×
     (80 mm / r), stops at radii of 50 and 78.10 mm.

     That answer depends only on the density and the yield stress. c0, s and gruneisen are usual values
     for beryllium. -->
<ParameterList name="beryllium_ring">
  <ParameterList name="grid">
    <Parameter name="lower" value="{0, 0}"/>
    <Parameter name="upper" value="{104 mm, 104 mm}"/>
    <Parameter name="cells" value="{260, 260}"/>
  </ParameterList>
  <ParameterList name="boundaries">
    <Parameter name="x_lower" value="reflective"/>
    <Parameter name="y_lower" value="reflective"/>
  </ParameterList>
  <ParameterList name="time">
    <Parameter name="end" value="130 µs"/>
  </ParameterList>
  <ParameterList name="materials">
    <ParameterList name="ring">
      <Parameter name="model" value="solid"/>
      <ParameterList name="eos">
        <Parameter name="type" value="hugoniot"/>
        <Parameter name="density" value="1845 kg/m^3"/>
        <Parameter name="c0" value="12870 m/s"/>
        <Parameter name="s" value="1.124"/>
        <Parameter name="gruneisen" value="2"/>
        <Parameter name="shear_modulus" value="151 GPa"/>
      </ParameterList>
      <ParameterList name="plasticity">
        <Parameter name="type" value="perfect"/>
        <Parameter name="yield_stress" value="330 MPa"/>
      </ParameterList>
    </ParameterList>
  </ParameterList>
  <ParameterList name="regions">
    <ParameterList name="ring">
      <Parameter name="material" value="ring"/>
      <Parameter name="shape" value="sphere"/>
      <Parameter name="center" value="{0, 0}"/>
      <Parameter name="radius" value="100 mm"/>
      <Parameter name="velocity" value="{-417.1*0.08*x/(x^2 + y^2), -417.1*0.08*y/(x^2 + y^2)}"/>
    </ParameterList>
    <ParameterList name="bore">
      <Parameter name="material" value="vacuum"/>
      <Parameter name="shape" value="sphere"/>
      <Parameter name="center" value="{0, 0}"/>
      <Parameter name="radius" value="80 mm"/>
    </ParameterList>
  </ParameterList>
  <ParameterList name="output">
    <Parameter name="interval" value="10 µs"/>
  </ParameterList>
</ParameterList>
