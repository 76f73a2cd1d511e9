<!-- A pulsating one-step gas detonation. This is the benchmark with γ = 1.2, heat and activation energy
     50 and overdrive 1.6, in units of the unburnt state and the half-reaction length (Fickett and
     Davis, Detonation). At overdrive 1.8, with a rate of 145.689, it is steady.

     `ghostwave detonation` gives the burnt state that drives it. The frame moves so that the front
     advances at a speed of 1. -->
<ParameterList name="gas_detonation">
  <ParameterList name="grid">
    <Parameter name="lower" value="{0}"/>
    <Parameter name="upper" value="{160}"/>
    <Parameter name="cells" value="{3200}"/>
  </ParameterList>
  <ParameterList name="time">
    <Parameter name="end" value="100"/>
  </ParameterList>
  <ParameterList name="materials">
    <ParameterList name="gas">
      <Parameter name="model" value="reactive_euler"/>
      <ParameterList name="eos">
        <Parameter name="type" value="ideal_gas"/>
        <Parameter name="gamma" value="1.2"/>
        <Parameter name="cv" value="5"/>
      </ParameterList>
      <ParameterList name="reaction">
        <Parameter name="type" value="arrhenius"/>
        <Parameter name="heat" value="50"/>
        <Parameter name="rate" value="231.161"/>
        <Parameter name="activation_temperature" value="50"/>
      </ParameterList>
    </ParameterList>
  </ParameterList>
  <ParameterList name="regions">
    <ParameterList name="unburnt">
      <Parameter name="material" value="gas"/>
      <Parameter name="density" value="1"/>
      <Parameter name="pressure" value="1"/>
      <Parameter name="velocity" value="{-7.61338}"/>
    </ParameterList>
    <ParameterList name="burnt">
      <Parameter name="material" value="gas"/>
      <Parameter name="density" value="3.642804"/>
      <Parameter name="pressure" value="54.82405"/>
      <Parameter name="velocity" value="{-1.364492}"/>
      <Parameter name="reactant_fraction" value="0"/>
      <Parameter name="shape" value="box"/>
      <Parameter name="lower" value="{0}"/>
      <Parameter name="upper" value="{50}"/>
    </ParameterList>
  </ParameterList>
  <ParameterList name="output">
    <Parameter name="interval" value="0.5"/>
  </ParameterList>
</ParameterList>
