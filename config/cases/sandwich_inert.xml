<!-- A steel rod at 1800 m/s strikes 6.35 mm of inert Detasheet between steel plates.

     From Michael and Nikiforakis (2018), at their 0.5 mm, in axial symmetry and in vacuum. The projectile
     crosses a gap of 1 mm and is then welded to the front plate. The gauges that the paper puts on an
     interface lie half a cell inside their material. The domain is longer than the paper's, so that
     nothing leaves it. The Detasheet starts at its own reference density, where the paper has 1400 kg/m³. -->
<ParameterList name="sandwich_inert">
  <ParameterList name="grid">
    <Parameter name="geometry" value="axisymmetric"/>
    <Parameter name="lower" value="{0, -52 mm}"/>
    <Parameter name="upper" value="{50 mm, 20 mm}"/>
    <Parameter name="cells" value="{100, 144}"/>
  </ParameterList>
  <ParameterList name="time">
    <Parameter name="end" value="6 µs"/>
  </ParameterList>
  <ParameterList name="materials">
    <ParameterList name="projectile">
      <Parameter name="library" value="steel"/>
    </ParameterList>
    <ParameterList name="front_plate">
      <Parameter name="library" value="steel"/>
    </ParameterList>
    <ParameterList name="detasheet">
      <Parameter name="library" value="detasheet"/>
    </ParameterList>
    <ParameterList name="rear_plate">
      <Parameter name="library" value="steel"/>
    </ParameterList>
  </ParameterList>
  <ParameterList name="regions">
    <ParameterList name="projectile">
      <Parameter name="material" value="projectile"/>
      <Parameter name="shape" value="box"/>
      <Parameter name="lower" value="{0, -51 mm}"/>
      <Parameter name="upper" value="{9 mm, -1 mm}"/>
      <Parameter name="velocity" value="{0, 1800 m/s}"/>
    </ParameterList>
    <ParameterList name="front_plate">
      <Parameter name="material" value="front_plate"/>
      <Parameter name="shape" value="box"/>
      <Parameter name="lower" value="{0, 0}"/>
      <Parameter name="upper" value="{50 mm, 3.18 mm}"/>
    </ParameterList>
    <ParameterList name="detasheet">
      <Parameter name="material" value="detasheet"/>
      <Parameter name="shape" value="box"/>
      <Parameter name="lower" value="{0, 3.18 mm}"/>
      <Parameter name="upper" value="{50 mm, 9.53 mm}"/>
      <Parameter name="density" value="1480 kg/m^3"/>
      <Parameter name="pressure" value="1 bar"/>
    </ParameterList>
    <ParameterList name="rear_plate">
      <Parameter name="material" value="rear_plate"/>
      <Parameter name="shape" value="box"/>
      <Parameter name="lower" value="{0, 9.53 mm}"/>
      <Parameter name="upper" value="{50 mm, 12.71 mm}"/>
    </ParameterList>
  </ParameterList>
  <ParameterList name="contacts">
    <ParameterList name="impact">
      <Parameter name="between" value="{projectile, front_plate}"/>
      <Parameter name="condition" value="weld"/>
    </ParameterList>
  </ParameterList>
  <ParameterList name="output">
    <Parameter name="interval" value="0.5 µs"/>
    <ParameterList name="gauges">
      <ParameterList name="station_1">
        <Parameter name="position" value="{0, 0.25 mm}"/>
      </ParameterList>
      <ParameterList name="station_2">
        <Parameter name="position" value="{0, 3.43 mm}"/>
      </ParameterList>
      <ParameterList name="station_3">
        <Parameter name="position" value="{0, 4.7675 mm}"/>
      </ParameterList>
      <ParameterList name="station_4">
        <Parameter name="position" value="{0, 6.355 mm}"/>
      </ParameterList>
      <ParameterList name="station_5">
        <Parameter name="position" value="{0, 7.9425 mm}"/>
      </ParameterList>
      <ParameterList name="station_6">
        <Parameter name="position" value="{0, 9.28 mm}"/>
      </ParameterList>
    </ParameterList>
  </ParameterList>
</ParameterList>
