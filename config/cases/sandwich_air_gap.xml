<!-- The C4 sandwich with 3.18 mm of air behind the front plate. Nothing reacts until the plate has closed
     the gap. Air, reactant and products are the three phases of one mini16 material.

     From Michael and Nikiforakis (2018), at their 0.5 mm, in axial symmetry and in vacuum. The projectile
     crosses a gap of 1 mm and is then welded to the front plate. The gauges that the paper puts on an
     interface lie half a cell inside their material. The domain is longer than the paper's, so that
     nothing leaves it. The gap is as wide as the paper states, though its time of closing fits a gap near
     1.2 mm. -->
<ParameterList name="sandwich_air_gap">
  <ParameterList name="grid">
    <Parameter name="geometry" value="axisymmetric"/>
    <Parameter name="lower" value="{0, -52 mm}"/>
    <Parameter name="upper" value="{50 mm, 20 mm}"/>
    <Parameter name="cells" value="{100, 144}"/>
  </ParameterList>
  <ParameterList name="time">
    <Parameter name="end" value="12 µs"/>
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
      <Parameter name="model" value="mini16"/>
      <ParameterList name="inert">
        <Parameter name="type" value="ideal_gas"/>
        <Parameter name="gamma" value="1.4"/>
        <Parameter name="cv" value="718 J/(kg K)"/>
      </ParameterList>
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
      <Parameter name="velocity" value="{0, 700 m/s}"/>
    </ParameterList>
    <ParameterList name="front_plate">
      <Parameter name="material" value="front_plate"/>
      <Parameter name="shape" value="box"/>
      <Parameter name="lower" value="{0, 0}"/>
      <Parameter name="upper" value="{50 mm, 3.18 mm}"/>
    </ParameterList>
    <ParameterList name="air_gap">
      <Parameter name="material" value="c4"/>
      <Parameter name="shape" value="box"/>
      <Parameter name="lower" value="{0, 3.18 mm}"/>
      <Parameter name="upper" value="{50 mm, 6.36 mm}"/>
      <Parameter name="density" value="1590 kg/m^3"/>
      <Parameter name="pressure" value="1 bar"/>
      <Parameter name="inert_fraction" value="1"/>
      <Parameter name="inert_density" value="1.2 kg/m^3"/>
    </ParameterList>
    <ParameterList name="c4">
      <Parameter name="material" value="c4"/>
      <Parameter name="shape" value="box"/>
      <Parameter name="lower" value="{0, 6.36 mm}"/>
      <Parameter name="upper" value="{50 mm, 9.54 mm}"/>
      <Parameter name="density" value="1590 kg/m^3"/>
      <Parameter name="pressure" value="1 bar"/>
      <Parameter name="inert_density" value="1.2 kg/m^3"/>
    </ParameterList>
    <ParameterList name="rear_plate">
      <Parameter name="material" value="rear_plate"/>
      <Parameter name="shape" value="box"/>
      <Parameter name="lower" value="{0, 9.54 mm}"/>
      <Parameter name="upper" value="{50 mm, 12.72 mm}"/>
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
        <Parameter name="position" value="{0, 6.61 mm}"/>
      </ParameterList>
      <ParameterList name="station_3">
        <Parameter name="position" value="{0, 7.155 mm}"/>
      </ParameterList>
      <ParameterList name="station_4">
        <Parameter name="position" value="{0, 7.95 mm}"/>
      </ParameterList>
      <ParameterList name="station_5">
        <Parameter name="position" value="{0, 8.745 mm}"/>
      </ParameterList>
      <ParameterList name="station_6">
        <Parameter name="position" value="{0, 9.29 mm}"/>
      </ParameterList>
    </ParameterList>
  </ParameterList>
</ParameterList>
