<!-- A shock tube in JWL detonation products. The units are those of Shyue 2001 (g, cm, µs, Mbar); the
     exact star state is p = 4.40710 and u = 1.69524. -->
<ParameterList name="jwl_tube">
  <ParameterList name="grid">
    <Parameter name="lower" value="{0}"/>
    <Parameter name="upper" value="{100}"/>
    <Parameter name="cells" value="{800}"/>
  </ParameterList>
  <ParameterList name="time">
    <Parameter name="end" value="12"/>
  </ParameterList>
  <ParameterList name="materials">
    <ParameterList name="products">
      <Parameter name="model" value="euler"/>
      <ParameterList name="eos">
        <Parameter name="type" value="jwl"/>
        <Parameter name="density" value="1.84"/>
        <Parameter name="A" value="8.545"/>
        <Parameter name="B" value="0.205"/>
        <Parameter name="R1" value="4.6"/>
        <Parameter name="R2" value="1.35"/>
        <Parameter name="gruneisen" value="0.25"/>
      </ParameterList>
    </ParameterList>
  </ParameterList>
  <ParameterList name="regions">
    <ParameterList name="right">
      <Parameter name="material" value="products"/>
      <Parameter name="density" value="1"/>
      <Parameter name="pressure" value="0.5"/>
    </ParameterList>
    <ParameterList name="left">
      <Parameter name="material" value="products"/>
      <Parameter name="density" value="1.7"/>
      <Parameter name="pressure" value="10"/>
      <Parameter name="shape" value="box"/>
      <Parameter name="lower" value="{0}"/>
      <Parameter name="upper" value="{50}"/>
    </ParameterList>
  </ParameterList>
</ParameterList>
