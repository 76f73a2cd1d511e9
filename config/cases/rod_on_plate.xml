<!-- A copper rod strikes an aluminium plate at 600 m/s, in air. Axial symmetry, with one level of refinement. -->
<ParameterList name="rod_on_plate">
  <ParameterList name="grid">
    <Parameter name="geometry" value="axisymmetric"/>
    <Parameter name="lower" value="{0, -20 mm}"/>
    <Parameter name="upper" value="{24 mm, 28 mm}"/>
    <Parameter name="cells" value="{96, 192}"/>
    <Parameter name="refinement" value="{2}"/>
  </ParameterList>
  <ParameterList name="time">
    <Parameter name="end" value="20 µs"/>
  </ParameterList>
  <ParameterList name="materials">
    <ParameterList name="air">
      <Parameter name="library" value="air"/>
    </ParameterList>
    <ParameterList name="plate">
      <Parameter name="library" value="aluminium"/>
    </ParameterList>
    <ParameterList name="rod">
      <Parameter name="library" value="copper"/>
    </ParameterList>
  </ParameterList>
  <ParameterList name="regions">
    <ParameterList name="air">
      <Parameter name="material" value="air"/>
      <Parameter name="density" value="1.2 kg/m^3"/>
      <Parameter name="pressure" value="101.325 kPa"/>
    </ParameterList>
    <ParameterList name="plate">
      <Parameter name="material" value="plate"/>
      <Parameter name="shape" value="box"/>
      <Parameter name="lower" value="{0, -6 mm}"/>
      <Parameter name="upper" value="{20 mm, 0}"/>
    </ParameterList>
    <ParameterList name="rod">
      <Parameter name="material" value="rod"/>
      <Parameter name="shape" value="box"/>
      <Parameter name="lower" value="{0, 1 mm}"/>
      <Parameter name="upper" value="{4 mm, 21 mm}"/>
      <Parameter name="velocity" value="{0, -600 m/s}"/>
    </ParameterList>
  </ParameterList>
  <ParameterList name="output">
    <Parameter name="interval" value="1 µs"/>
    <ParameterList name="lines">
      <ParameterList name="axis">
        <Parameter name="from" value="{0, -20 mm}"/>
        <Parameter name="to" value="{0, 28 mm}"/>
      </ParameterList>
    </ParameterList>
    <ParameterList name="gauges">
      <ParameterList name="rod_nose">
        <Parameter name="position" value="{1 mm, 3 mm}"/>
      </ParameterList>
      <ParameterList name="rod_tail">
        <Parameter name="position" value="{1 mm, 19 mm}"/>
      </ParameterList>
      <ParameterList name="plate_centre">
        <Parameter name="position" value="{1 mm, -3 mm}"/>
      </ParameterList>
    </ParameterList>
  </ParameterList>
</ParameterList>
