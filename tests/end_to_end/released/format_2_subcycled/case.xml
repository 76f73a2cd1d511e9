<ParameterList name="case">
  <ParameterList name="grid">
    <Parameter name="lower" type="Array(double)" value="{0, 0}"/>
    <Parameter name="upper" type="Array(double)" value="{0.012, 0.012}"/>
    <Parameter name="cells" type="Array(int)" value="{12, 12}"/>
    <Parameter name="geometry" type="string" value="axisymmetric"/>
    <Parameter name="refinement_threshold" type="double" value="1"/>
    <Parameter name="tile" type="int" value="16"/>
  </ParameterList>
  <ParameterList name="coupling">
    <Parameter name="riemann_solver" type="string" value="iterative"/>
    <Parameter name="subcycle" type="bool" value="true"/>
  </ParameterList>
  <ParameterList name="time">
    <Parameter name="end" type="double" value="1e-06"/>
    <Parameter name="cfl" type="double" value="0.8"/>
  </ParameterList>
  <ParameterList name="materials">
    <ParameterList name="air">
      <Parameter name="model" type="string" value="euler"/>
      <Parameter name="source" type="string" value="Michael and Nikiforakis 2018, the copper can and the fuel tank; cv is the usual value at 300 K"/>
      <ParameterList name="eos">
        <Parameter name="type" type="string" value="ideal_gas"/>
        <Parameter name="gamma" type="double" value="1.4"/>
        <Parameter name="cv" type="double" value="718"/>
      </ParameterList>
    </ParameterList>
    <ParameterList name="copper">
      <Parameter name="model" type="string" value="solid"/>
      <Parameter name="source" type="string" value="Michael and Nikiforakis 2018, Romenskii table and the copper can"/>
      <ParameterList name="eos">
        <Parameter name="type" type="string" value="romenskii"/>
        <Parameter name="density" type="double" value="8930"/>
        <Parameter name="c0" type="double" value="4600"/>
        <Parameter name="b0" type="double" value="2100"/>
        <Parameter name="alpha" type="double" value="1"/>
        <Parameter name="beta" type="double" value="3"/>
        <Parameter name="gamma" type="double" value="2"/>
        <Parameter name="cv" type="double" value="390"/>
        <Parameter name="T0" type="double" value="300"/>
      </ParameterList>
      <ParameterList name="plasticity">
        <Parameter name="type" type="string" value="perfect"/>
        <Parameter name="yield_stress" type="double" value="70000000"/>
      </ParameterList>
    </ParameterList>
    <ParameterList name="water">
      <Parameter name="model" type="string" value="euler"/>
      <Parameter name="source" type="string" value="The stiffened gas of the usual water-air shock tube, for 1000 kg/m^3"/>
      <ParameterList name="eos">
        <Parameter name="type" type="string" value="stiffened_gas"/>
        <Parameter name="gamma" type="double" value="4.4"/>
        <Parameter name="p_inf" type="double" value="600000000"/>
      </ParameterList>
    </ParameterList>
    <ParameterList name="stop">
      <Parameter name="model" type="string" value="rigid"/>
      <Parameter name="velocity" type="Array(double)" value="{0, 50}"/>
    </ParameterList>
  </ParameterList>
  <ParameterList name="regions">
    <ParameterList name="air">
      <Parameter name="shape" type="string" value="everywhere"/>
      <Parameter name="material" type="string" value="air"/>
      <Parameter name="density" type="double" value="1.2"/>
      <Parameter name="pressure" type="double" value="100000"/>
    </ParameterList>
    <ParameterList name="pool">
      <Parameter name="shape" type="string" value="box"/>
      <Parameter name="material" type="string" value="water"/>
      <Parameter name="density" type="double" value="1000"/>
      <Parameter name="pressure" type="double" value="100000"/>
      <Parameter name="lower" type="Array(double)" value="{0, 0}"/>
      <Parameter name="upper" type="Array(double)" value="{0.012, 0.0053}"/>
    </ParameterList>
    <ParameterList name="stop">
      <Parameter name="shape" type="string" value="box"/>
      <Parameter name="material" type="string" value="stop"/>
      <Parameter name="lower" type="Array(double)" value="{0.008, 0.008}"/>
      <Parameter name="upper" type="Array(double)" value="{0.013, 0.013}"/>
    </ParameterList>
    <ParameterList name="rod">
      <Parameter name="shape" type="string" value="box"/>
      <Parameter name="material" type="string" value="copper"/>
      <Parameter name="velocity" type="Array(double)" value="{0, -300}"/>
      <Parameter name="lower" type="Array(double)" value="{0, 0.0053}"/>
      <Parameter name="upper" type="Array(double)" value="{0.004, 0.01}"/>
    </ParameterList>
  </ParameterList>
  <ParameterList name="output">
    <Parameter name="checkpoint_interval" type="double" value="5e-07"/>
    <Parameter name="extremes" type="bool" value="true"/>
  </ParameterList>
  <ParameterList name="boundaries">
  </ParameterList>
  <ParameterList name="numerics">
    <Parameter name="vectorise" type="bool" value="true"/>
  </ParameterList>
</ParameterList>
