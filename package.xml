<?xml version="1.0" encoding="UTF-8" standalone="no" ?>
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>KinSyn</name>
  <version>0.8.1</version>
  <date>2026-12-31</date>
  <description>Mechanism design: parametric hexapods, deltas, planar parallel manipulators and linkages; proved requirements and sizing; synthesis from poses and paths; singularity loci as sketches; workspaces as checked solids; clearance of your own parts; loads on motors and pins; and any mechanism as a native Assembly or a simulator's model.</description>
  <maintainer email="maintainers@example.invalid">KinSyn maintainers</maintainer>
  <license file="LICENSE">MIT</license>
  <url type="repository" branch="main">https://example.invalid/kinsyn</url>
  <icon>icons/KinSyn.svg</icon>
  <freecadmin>0.20.0</freecadmin>
  <pythonmin>3.10</pythonmin>
  <content>
    <workbench>
      <name>KinSyn</name>
      <classname>KinSynWorkbench</classname>
      <subdirectory>./</subdirectory>
      <icon>icons/KinSyn.svg</icon>
      <depend type="python">numpy</depend>
      <depend type="python" optional="true">scipy</depend>
      <depend type="python" optional="true">matplotlib</depend>
      <depend type="python" optional="true">openpyxl</depend>
      <tag>kinematics</tag>
      <tag>robotics</tag>
    </workbench>
  </content>
</package>
