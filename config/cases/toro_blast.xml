<!-- A shock tube with a pressure ratio of 100,000. This is test 3 of Toro, Riemann Solvers, chapter 4;
     the exact star state is p = 460.894 and u = 19.5975. -->
<ParameterList name="toro_blast">
  <ParameterList name="grid">
    <Parameter name="lower" value="{0}"/>
    <Parameter name="upper" value="{1}"/>
    <Parameter name="cells" value="{1000}"/>
  </ParameterList>
  <ParameterList name="time">
    <Parameter name="end" value="0.012"/>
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
      <Parameter name="pressure" value="0.01"/>
    </ParameterList>
    <ParameterList name="left">
      <Parameter name="material" value="gas"/>
      <Parameter name="density" value="1"/>
      <Parameter name="pressure" value="1000"/>
      <Parameter name="shape" value="box"/>
      <Parameter name="lower" value="{0}"/>
      <Parameter name="upper" value="{0.5}"/>
    </ParameterList>
  </ParameterList>
</ParameterList>
