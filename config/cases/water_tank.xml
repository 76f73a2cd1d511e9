<!-- A steel ball strikes a water-filled aluminium tank obliquely, in 3D. It stands for debris from a burst
     machine, at 390 m/s and 40 degrees from the wall's normal. The wall comes from an STL file in millimetres, and
     is painted over the water. The plane z = 0 is a plane of symmetry, and the air outside is neglected. -->
<ParameterList name="water_tank">
  <ParameterList name="grid">
    <Parameter name="lower" value="{-36 mm, -26 mm, 0}"/>
    <Parameter name="upper" value="{24 mm, 26 mm, 24 mm}"/>
    <Parameter name="cells" value="{90, 78, 36}"/>
  </ParameterList>
  <ParameterList name="boundaries">
    <Parameter name="z_lower" value="reflective"/>
  </ParameterList>
  <ParameterList name="time">
    <Parameter name="end" value="20 µs"/>
  </ParameterList>
  <ParameterList name="materials">
    <ParameterList name="water">
      <Parameter name="library" value="water"/>
    </ParameterList>
    <ParameterList name="tank">
      <Parameter name="library" value="aluminium"/>
    </ParameterList>
    <ParameterList name="ball">
      <Parameter name="library" value="steel"/>
    </ParameterList>
  </ParameterList>
  <ParameterList name="regions">
    <ParameterList name="water">
      <Parameter name="material" value="water"/>
      <Parameter name="density" value="1000 kg/m^3"/>
      <Parameter name="pressure" value="1 bar"/>
      <Parameter name="shape" value="cylinder"/>
      <Parameter name="from" value="{0, -20 mm, 0}"/>
      <Parameter name="to" value="{0, 20 mm, 0}"/>
      <Parameter name="radius" value="18 mm"/>
    </ParameterList>
    <ParameterList name="wall">
      <Parameter name="material" value="tank"/>
      <Parameter name="shape" value="stl"/>
      <Parameter name="file" value="water_tank.stl"/>
      <Parameter name="scale" value="1 mm"/>
    </ParameterList>
    <ParameterList name="ball">
      <Parameter name="material" value="ball"/>
      <Parameter name="shape" value="sphere"/>
      <Parameter name="center" value="{-26.2 mm, -5 mm, 0}"/>
      <Parameter name="radius" value="6 mm"/>
      <Parameter name="velocity" value="{300 m/s, 250 m/s, 0}"/>
    </ParameterList>
  </ParameterList>
  <ParameterList name="contacts">
    <ParameterList name="impact">
      <Parameter name="between" value="{ball, tank}"/>
      <Parameter name="condition" value="separate"/>
    </ParameterList>
  </ParameterList>
  <ParameterList name="output">
    <Parameter name="interval" value="5 µs"/>
    <ParameterList name="gauges">
      <ParameterList name="centre">
        <Parameter name="position" value="{0, 0, 0}"/>
      </ParameterList>
    </ParameterList>
  </ParameterList>
</ParameterList>
