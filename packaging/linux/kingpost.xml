<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-kingpost">
    <comment>Kingpost project</comment>
    <sub-class-of type="application/json"/>
    <icon name="kingpost"/>
    <glob pattern="*.kingpost"/>
  </mime-type>
</mime-info>
