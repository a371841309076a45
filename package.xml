<?xml version="1.0" encoding="UTF-8" standalone="no" ?>
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>KinSyn</name>
  <version>0.4.0</version>
  <date>2026-12-21</date>
  <description>Mechanism design: parametric 6-RUS (rotary Stewart) platforms with joint limits, their workspaces as checked solids, singularities and design studies; planar manipulators and their singularity loci; four-bar linkages.</description>
  <maintainer email="maintainers@example.invalid">KinSyn maintainers</maintainer>
  <license file="LICENSE">MIT</license>
  <url type="repository" branch="main">https://example.invalid/kinsyn</url>
  <icon>icons/KinSyn.svg</icon>
  <freecadmin>0.20.0</freecadmin>
  <content>
    <workbench>
      <name>KinSyn</name>
      <classname>KinSynWorkbench</classname>
      <subdirectory>./</subdirectory>
      <icon>icons/KinSyn.svg</icon>
      <depend type="python">numpy</depend>
      <depend type="python" optional="true">scipy</depend>
      <depend type="python" optional="true">matplotlib</depend>
      <tag>kinematics</tag>
      <tag>robotics</tag>
    </workbench>
  </content>
</package>
