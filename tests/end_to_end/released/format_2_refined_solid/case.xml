<ParameterList name="case">
  <ParameterList name="grid">
    <Parameter name="lower" type="Array(double)" value="{0}"/>
    <Parameter name="upper" type="Array(double)" value="{0.1}"/>
    <Parameter name="cells" type="Array(int)" value="{100}"/>
    <Parameter name="geometry" type="string" value="cartesian"/>
    <Parameter name="refinement" type="Array(int)" value="{2}"/>
    <Parameter name="refinement_threshold" type="double" value="1"/>
    <Parameter name="tile" type="int" value="16"/>
  </ParameterList>
  <ParameterList name="time">
    <Parameter name="end" type="double" value="4e-06"/>
    <Parameter name="cfl" type="double" value="0.8"/>
  </ParameterList>
  <ParameterList name="materials">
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
  </ParameterList>
  <ParameterList name="regions">
    <ParameterList name="a">
      <Parameter name="shape" type="string" value="everywhere"/>
      <Parameter name="material" type="string" value="copper"/>
      <Parameter name="velocity" type="Array(string)" value="{100*(x&lt;0.03)}"/>
    </ParameterList>
  </ParameterList>
  <ParameterList name="output">
    <Parameter name="checkpoint_interval" type="double" value="2e-06"/>
    <Parameter name="extremes" type="bool" value="false"/>
  </ParameterList>
  <ParameterList name="boundaries">
  </ParameterList>
  <ParameterList name="coupling">
    <Parameter name="riemann_solver" type="string" value="iterative"/>
    <Parameter name="subcycle" type="bool" value="false"/>
  </ParameterList>
  <ParameterList name="numerics">
    <Parameter name="vectorise" type="bool" value="true"/>
  </ParameterList>
</ParameterList>
