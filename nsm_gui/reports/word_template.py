"""An empty Word document of today. The one that python-docx brings is Word 2010's, from 2013."""

import datetime
from typing import Any

import docx
from docx.oxml.ns import qn

_CURRENT_WORD = "15"
"""Word 2013 and every later one. Less opens in compatibility mode."""
_LEFTOVERS = ("/thumbnail", "/extended-properties", "/stylesWithEffects")
"""The template's picture, its page count and program, and a stale copy of its styles."""


def new_document(title: str, author: str) -> Any:
    document: Any = docx.Document()
    properties = document.core_properties
    properties.title, properties.comments = title, ""
    properties.author = properties.last_modified_by = author
    properties.created = properties.modified = datetime.datetime.now(datetime.UTC)

    settings = document.settings.element
    (mode,) = settings.xpath("w:compat/w:compatSetting[@w:name='compatibilityMode']")
    mode.set(qn("w:val"), _CURRENT_WORD)
    for setting in settings.xpath("w:zoom | w:savePreviewPicture"):
        settings.remove(setting)
    (language,) = document.styles.element.xpath("w:docDefaults//w:lang")
    language.set(qn("w:val"), "en-GB")  # or Word would underline "utilisation"

    for relations in (document.part.package.rels, document.part.rels):
        for key in [key for key, one in relations.items() if one.reltype.endswith(_LEFTOVERS)]:
            del relations[key]
    return document
