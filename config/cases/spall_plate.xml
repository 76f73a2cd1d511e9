<!-- A plate impact tears a scab off an elastic plate, in 1D. The releases from the two free surfaces meet
     one flyer's thickness, 2 mm, from the rear. The rear surface's velocity then pulls back by about 2 ×
     strength / (ρ c), or 23.7 m/s. Both estimates are acoustic, so the impact is gentle, and the strength
     is a low round figure, not a measured one. -->
<ParameterList name="spall_plate">
  <ParameterList name="grid">
    <Parameter name="lower" value="{-2.5 mm}"/>
    <Parameter name="upper" value="{7 mm}"/>
    <Parameter name="cells" value="{950}"/>
  </ParameterList>
  <ParameterList name="time">
    <Parameter name="end" value="2.2 µs"/>
  </ParameterList>
  <ParameterList name="materials">
    <ParameterList name="flyer">
      <Parameter name="library" value="elastic_aluminium"/>
    </ParameterList>
    <ParameterList name="target">
      <Parameter name="library" value="elastic_aluminium"/>
      <ParameterList name="failure">
        <Parameter name="type" value="spall"/>
        <Parameter name="strength" value="0.2 GPa"/>
      </ParameterList>
    </ParameterList>
  </ParameterList>
  <ParameterList name="regions">
    <ParameterList name="flyer">
      <Parameter name="material" value="flyer"/>
      <Parameter name="shape" value="box"/>
      <Parameter name="lower" value="{-2 mm}"/>
      <Parameter name="upper" value="{0}"/>
      <Parameter name="velocity" value="{40 m/s}"/>
    </ParameterList>
    <ParameterList name="target">
      <Parameter name="material" value="target"/>
      <Parameter name="shape" value="box"/>
      <Parameter name="lower" value="{0}"/>
      <Parameter name="upper" value="{6 mm}"/>
    </ParameterList>
  </ParameterList>
  <ParameterList name="contacts">
    <ParameterList name="impact">
      <Parameter name="between" value="{flyer, target}"/>
      <Parameter name="condition" value="separate"/>
    </ParameterList>
  </ParameterList>
  <ParameterList name="output">
    <Parameter name="interval" value="0.1 µs"/>
    <ParameterList name="gauges">
      <ParameterList name="rear">
        <Parameter name="position" value="{5.995 mm}"/>
      </ParameterList>
    </ParameterList>
  </ParameterList>
</ParameterList>
