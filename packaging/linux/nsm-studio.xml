<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-nsm-studio-project">
    <comment>NSM Studio project</comment>
    <sub-class-of type="application/zip"/>
    <icon name="nsm-studio"/>
    <glob pattern="*.nsmproj"/>
  </mime-type>
</mime-info>
