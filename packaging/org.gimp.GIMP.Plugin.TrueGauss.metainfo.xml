<?xml version="1.0" encoding="UTF-8"?>
<component type="addon">
  <id>org.gimp.GIMP.Plugin.TrueGauss</id>
  <extends>org.gimp.GIMP</extends>
  <name>TrueGauss</name>
  <summary>Accurate and fast Gaussian blur, and a comparison of blur methods</summary>
  <metadata_license>CC0-1.0</metadata_license>
  <project_license>GPL-3.0-or-later</project_license>
  <developer id="example.truegauss">
    <name>The TrueGauss project</name>
  </developer>
  <description>
    <p>
      TrueGauss adds eight filters to the Blur menu of GIMP. They blur by the standard deviation that
      you ask for, blur by depth, compare blur methods side by side, take Gaussian derivatives, split an image into
      layers of detail, blur in the Poisson scale-space, smooth noise while keeping edges,
      and undo a blur.
    </p>
  </description>
  <translation type="gettext">truegauss</translation>
  <releases>
    <release version="0.2.1" date="2026-12-25">
      <description>
        <p>Slow filters show their progress and can be canceled. Results are right in every color profile.</p>
      </description>
    </release>
    <release version="0.2.0" date="2026-12-20">
      <description>
        <p>Adds Depth Blur, sharpening and dither, and estimates camera noise. The blur is faster.</p>
      </description>
    </release>
    <release version="0.1.0" date="2026-12-18"/>
  </releases>
</component>
