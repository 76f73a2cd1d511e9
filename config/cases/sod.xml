<!-- Sod's shock tube. The exact star state is p = 0.30313 and u = 0.927453 (Sod 1978). -->
<ParameterList name="sod">
  <ParameterList name="grid">
    <Parameter name="lower" value="{0}"/>
    <Parameter name="upper" value="{1}"/>
    <Parameter name="cells" value="{400}"/>
  </ParameterList>
  <ParameterList name="time">
    <Parameter name="end" value="0.2"/>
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
      <Parameter name="density" value="0.125"/>
      <Parameter name="pressure" value="0.1"/>
    </ParameterList>
    <ParameterList name="left">
      <Parameter name="material" value="gas"/>
      <Parameter name="density" value="1"/>
      <Parameter name="pressure" value="1"/>
      <Parameter name="shape" value="box"/>
      <Parameter name="lower" value="{0}"/>
      <Parameter name="upper" value="{0.5}"/>
    </ParameterList>
  </ParameterList>
</ParameterList>
