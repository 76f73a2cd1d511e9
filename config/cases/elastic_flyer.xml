<!-- An elastic plate at 20 m/s hands its velocity to an equal plate, and stops. It crosses a gap of 0.02
     mm in the first microsecond; the two then touch for one round trip of a wave, 1.6 µs, and part. -->
<ParameterList name="elastic_flyer">
  <ParameterList name="grid">
    <Parameter name="lower" value="{-5.5 mm}"/>
    <Parameter name="upper" value="{5.5 mm}"/>
    <Parameter name="cells" value="{1100}"/>
  </ParameterList>
  <ParameterList name="time">
    <Parameter name="end" value="5 µs"/>
  </ParameterList>
  <ParameterList name="materials">
    <ParameterList name="flyer">
      <Parameter name="library" value="elastic_aluminium"/>
    </ParameterList>
    <ParameterList name="target">
      <Parameter name="library" value="elastic_aluminium"/>
    </ParameterList>
  </ParameterList>
  <ParameterList name="regions">
    <ParameterList name="flyer">
      <Parameter name="material" value="flyer"/>
      <Parameter name="shape" value="box"/>
      <Parameter name="lower" value="{-5.02 mm}"/>
      <Parameter name="upper" value="{-0.02 mm}"/>
      <Parameter name="velocity" value="{20 m/s}"/>
    </ParameterList>
    <ParameterList name="target">
      <Parameter name="material" value="target"/>
      <Parameter name="shape" value="box"/>
      <Parameter name="lower" value="{0}"/>
      <Parameter name="upper" value="{5 mm}"/>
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
      <ParameterList name="flyer">
        <Parameter name="position" value="{-2.5 mm}"/>
      </ParameterList>
      <ParameterList name="target">
        <Parameter name="position" value="{2.5 mm}"/>
      </ParameterList>
    </ParameterList>
  </ParameterList>
</ParameterList>
