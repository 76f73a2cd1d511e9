<!-- Two rarefactions that leave a near vacuum. This is test 2 of Toro, Riemann Solvers, chapter 4; the
     exact star pressure is 0.00189387. -->
<ParameterList name="toro_rarefactions">
  <ParameterList name="grid">
    <Parameter name="lower" value="{0}"/>
    <Parameter name="upper" value="{1}"/>
    <Parameter name="cells" value="{400}"/>
  </ParameterList>
  <ParameterList name="time">
    <Parameter name="end" value="0.15"/>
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
    <ParameterList name="right">
      <Parameter name="material" value="gas"/>
      <Parameter name="density" value="1"/>
      <Parameter name="pressure" value="0.4"/>
      <Parameter name="velocity" value="{2}"/>
    </ParameterList>
    <ParameterList name="left">
      <Parameter name="material" value="gas"/>
      <Parameter name="density" value="1"/>
      <Parameter name="pressure" value="0.4"/>
      <Parameter name="velocity" value="{-2}"/>
      <Parameter name="shape" value="box"/>
      <Parameter name="lower" value="{0}"/>
      <Parameter name="upper" value="{0.5}"/>
    </ParameterList>
  </ParameterList>
</ParameterList>
