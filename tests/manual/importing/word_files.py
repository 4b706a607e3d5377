"""Small DOCX files, written as Word writes them."""

import io
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile

W = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'
STYLES = """
<w:style w:type="paragraph" w:styleId="Titre1"><w:name w:val="heading 1"/></w:style>
<w:style w:type="paragraph" w:styleId="Titre2"><w:name w:val="heading 2"/></w:style>
<w:style w:type="paragraph" w:styleId="Title"><w:name w:val="Title"/></w:style>
<w:style w:type="paragraph" w:styleId="TM1"><w:name w:val="toc 1"/></w:style>
<w:style w:type="character" w:styleId="Note"><w:rPr><w:vertAlign w:val="superscript"/></w:rPr></w:style>
<w:style w:type="character" w:styleId="Sign"><w:rPr><w:rFonts w:ascii="Symbol"/></w:rPr></w:style>
<w:style w:type="paragraph" w:styleId="Repealed"><w:rPr><w:strike/></w:rPr></w:style>
<w:style w:type="paragraph" w:styleId="Rule"><w:name w:val="Rule"/><w:basedOn w:val="Titre2"/>
  <w:pPr><w:numPr><w:numId w:val="3"/></w:numPr></w:pPr></w:style>"""


def _scheme(number, *levels):
    written = "".join(
        f'<w:lvl w:ilvl="{i}"><w:start w:val="{start}"/><w:numFmt w:val="{form}"/><w:lvlText w:val="{text}"/></w:lvl>'
        for i, (form, text, start) in enumerate(levels)
    )
    use = f'<w:num w:numId="{number}"><w:abstractNumId w:val="{number}"/></w:num>'
    return f'<w:abstractNum w:abstractNumId="{number}">{written}</w:abstractNum>{use}'


NUMBERED, BULLETED = 1, 2
NUMBERING = (
    _scheme(NUMBERED, ("decimal", "%1.", 1), ("lowerLetter", "(%2)", 1))
    + _scheme(BULLETED, ("bullet", "•", 1))
    + _scheme(3, ("decimal", "Rule %1", 100))
)


def run(text, properties=""):
    pieces = "<w:tab/>".join(f'<w:t xml:space="preserve">{escape(piece)}</w:t>' for piece in text.split("\t"))
    return f"<w:r><w:rPr>{properties}</w:rPr>{pieces}</w:r>"


def bold(text):
    return run(text, "<w:b/>")


def p(*runs, style="", item=None):
    properties = f'<w:pStyle w:val="{style}"/>' if style else ""
    if item:
        properties += f'<w:numPr><w:ilvl w:val="{item[1]}"/><w:numId w:val="{item[0]}"/></w:numPr>'
    return f"<w:p><w:pPr>{properties}</w:pPr>{''.join(r if r.startswith('<w:') else run(r) for r in runs)}</w:p>"


def cell(text="", across=1, down=""):
    merged = f'<w:gridSpan w:val="{across}"/>' + (f'<w:vMerge w:val="{down}"/>' if down else "")
    return f"<w:tc><w:tcPr>{merged}</w:tcPr>{p(text)}</w:tc>"


def grid(*rows):
    written = ("".join(each if each.startswith("<w:tc>") else cell(each) for each in row) for row in rows)
    return "<w:tbl>" + "".join(f"<w:tr>{row}</w:tr>" for row in written) + "</w:tbl>"


def package(files):
    out = io.BytesIO()
    with ZipFile(out, "w", ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return out.getvalue()


def docx(*body, footnote="", header=""):
    parts = {
        "document": f"<w:document {W}><w:body>{''.join(body)}</w:body></w:document>",
        "styles": f"<w:styles {W}>{STYLES}</w:styles>",
        "numbering": f"<w:numbering {W}>{NUMBERING}</w:numbering>",
        "footnotes": f'<w:footnotes {W}><w:footnote w:id="7">{p(footnote)}</w:footnote></w:footnotes>',
        "header1": f"<w:hdr {W}>{p(header)}</w:hdr>",
    }
    picture = '<Relationship Id="r1" Type="image" Target="media/map.png"/>'
    links = (
        f'<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">{picture}</Relationships>'
    )
    return package({f"word/{name}.xml": xml for name, xml in parts.items()} | {"word/_rels/document.xml.rels": links})


FOOTNOTE = '<w:r><w:footnoteReference w:id="7"/></w:r>'
PICTURE = (
    '<w:r><w:pict><v:imagedata xmlns:v="urn:schemas-microsoft-com:vml" r:id="r1" '
    'xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships"/></w:pict></w:r>'
)
