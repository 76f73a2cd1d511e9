<!-- A flyer disc at 400 m/s opens a spall crack inside an aluminium disc. Axial symmetry, in vacuum. The
     crack lies about one flyer's thickness from the rear, and stops short of the rim, where the release
     from the side comes first. The strength is a round figure, not a measured one. -->
<ParameterList name="spall_disc">
  <ParameterList name="grid">
    <Parameter name="geometry" value="axisymmetric"/>
    <Parameter name="lower" value="{0, -3 mm}"/>
    <Parameter name="upper" value="{18 mm, 10 mm}"/>
    <Parameter name="cells" value="{360, 260}"/>
  </ParameterList>
  <ParameterList name="time">
    <Parameter name="end" value="5 µs"/>
  </ParameterList>
  <ParameterList name="materials">
    <ParameterList name="flyer">
      <Parameter name="library" value="aluminium"/>
    </ParameterList>
    <ParameterList name="target">
      <Parameter name="library" value="aluminium"/>
      <ParameterList name="failure">
        <Parameter name="type" value="spall"/>
        <Parameter name="strength" value="1.5 GPa"/>
      </ParameterList>
    </ParameterList>
  </ParameterList>
  <ParameterList name="regions">
    <ParameterList name="flyer">
      <Parameter name="material" value="flyer"/>
      <Parameter name="shape" value="box"/>
      <Parameter name="lower" value="{0, -2 mm}"/>
      <Parameter name="upper" value="{12 mm, 0}"/>
      <Parameter name="velocity" value="{0, 400 m/s}"/>
    </ParameterList>
    <ParameterList name="target">
      <Parameter name="material" value="target"/>
      <Parameter name="shape" value="box"/>
      <Parameter name="lower" value="{0, 0}"/>
      <Parameter name="upper" value="{16 mm, 6 mm}"/>
    </ParameterList>
  </ParameterList>
  <ParameterList name="contacts">
    <ParameterList name="impact">
      <Parameter name="between" value="{flyer, target}"/>
      <Parameter name="condition" value="separate"/>
    </ParameterList>
  </ParameterList>
  <ParameterList name="output">
    <Parameter name="interval" value="0.5 µs"/>
    <ParameterList name="gauges">
      <ParameterList name="rear">
        <Parameter name="position" value="{0, 5.95 mm}"/>
      </ParameterList>
    </ParameterList>
  </ParameterList>
</ParameterList>
