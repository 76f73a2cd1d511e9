<!-- The C4 sandwich with no rear plate, and 10.82 mm of C4. With no reflected shock, less of it reacts.

     From Michael and Nikiforakis (2018), at their 0.5 mm, in axial symmetry and in vacuum. The projectile
     crosses a gap of 1 mm and is then welded to the front plate. The gauges that the paper puts on an
     interface lie half a cell inside their material. The domain is longer than the paper's, so that
     nothing leaves it. The paper counts time from the impact, which comes at 1.429 µs; the run ends 4.9
     µs after it. -->
<ParameterList name="sandwich_c4_open">
  <ParameterList name="grid">
    <Parameter name="geometry" value="axisymmetric"/>
    <Parameter name="lower" value="{0, -52 mm}"/>
    <Parameter name="upper" value="{50 mm, 20 mm}"/>
    <Parameter name="cells" value="{100, 144}"/>
  </ParameterList>
  <ParameterList name="time">
    <Parameter name="end" value="6.329 µs"/>
  </ParameterList>
  <ParameterList name="materials">
    <ParameterList name="projectile">
      <Parameter name="library" value="steel"/>
    </ParameterList>
    <ParameterList name="front_plate">
      <Parameter name="library" value="steel"/>
    </ParameterList>
    <ParameterList name="c4">
      <Parameter name="library" value="c4"/>
    </ParameterList>
  </ParameterList>
  <ParameterList name="regions">
    <ParameterList name="projectile">
      <Parameter name="material" value="projectile"/>
      <Parameter name="shape" value="box"/>
      <Parameter name="lower" value="{0, -51 mm}"/>
      <Parameter name="upper" value="{9 mm, -1 mm}"/>
      <Parameter name="velocity" value="{0, 700 m/s}"/>
    </ParameterList>
    <ParameterList name="front_plate">
      <Parameter name="material" value="front_plate"/>
      <Parameter name="shape" value="box"/>
      <Parameter name="lower" value="{0, 0}"/>
      <Parameter name="upper" value="{50 mm, 3.18 mm}"/>
    </ParameterList>
    <ParameterList name="c4">
      <Parameter name="material" value="c4"/>
      <Parameter name="shape" value="box"/>
      <Parameter name="lower" value="{0, 3.18 mm}"/>
      <Parameter name="upper" value="{50 mm, 14 mm}"/>
      <Parameter name="density" value="1590 kg/m^3"/>
      <Parameter name="pressure" value="1 bar"/>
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
        <Parameter name="position" value="{0, 5.885 mm}"/>
      </ParameterList>
      <ParameterList name="station_4">
        <Parameter name="position" value="{0, 8.59 mm}"/>
      </ParameterList>
      <ParameterList name="station_5">
        <Parameter name="position" value="{0, 11.295 mm}"/>
      </ParameterList>
      <ParameterList name="station_6">
        <Parameter name="position" value="{0, 13.75 mm}"/>
      </ParameterList>
    </ParameterList>
  </ParameterList>
</ParameterList>
