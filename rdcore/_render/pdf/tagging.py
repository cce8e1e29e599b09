"""A canvas that writes tagged PDF/UA-1.

ReportLab has no tagging of its own, so this reaches into its document objects. The version is capped
for that reason, and veraPDF checks the result in the tests.
"""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any
from xml.sax.saxutils import escape

from reportlab.pdfbase.pdfdoc import PDFArray, PDFDictionary, PDFName, PDFStream, PDFString
from reportlab.pdfgen.canvas import Canvas

from rdcore._render.drawing.style import REGULAR

_METADATA = """<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?>
<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description rdf:about="" xmlns:dc="http://purl.org/dc/elements/1.1/"
 xmlns:pdfuaid="http://www.aiim.org/pdfua/ns/id/">
<dc:title><rdf:Alt><rdf:li xml:lang="x-default">{title}</rdf:li></rdf:Alt></dc:title>
<pdfuaid:part>1</pdfuaid:part>
</rdf:Description></rdf:RDF></x:xmpmeta>
<?xpacket end="r"?>"""


@dataclass(eq=False)
class Element:
    """A node of the structure tree. Its children are in reading order."""

    role: str
    alt: str = ""
    scope: str = ""
    children: list["Element"] = field(default_factory=list)
    mark: tuple[int, int] | None = None  # page, and marked-content number on it
    annotation: Any = None

    def add(self, role: str, *, alt: str = "", scope: str = "") -> "Element":
        self.children.append(child := Element(role, alt, scope))
        return child


class TaggedPdf:
    def __init__(self, size: tuple[float, float], *, title: str, author: str, language: str) -> None:
        self._out, self._title = io.BytesIO(), title
        options: dict[str, Any] = {"invariant": True, "initialFontName": REGULAR, "pageCompression": True}
        self.canvas: Any = Canvas(self._out, size, lang=language, **options)
        self.canvas.setTitle(title)
        self.canvas.setAuthor(author)
        self.canvas.setSubject("")
        self.canvas.setCreator("rdcore")
        self.root = Element("Document")
        self._marked: list[list[Element]] = [[]]
        self._links: list[Element] = []

    @contextmanager
    def content(self, element: Element) -> Iterator[Any]:
        """What is drawn inside belongs to the element."""
        marks = self._marked[-1]
        element.mark = (len(self._marked) - 1, len(marks))
        self.canvas.addLiteral(f"/{element.role} <</MCID {len(marks)}>> BDC")
        marks.append(element)
        yield self.canvas
        self.canvas.addLiteral("EMC")

    @contextmanager
    def decoration(self) -> Iterator[Any]:
        """What is drawn inside is skipped by a screen reader."""
        self.canvas.addLiteral("/Artifact BMC")
        yield self.canvas
        self.canvas.addLiteral("EMC")

    def link(self, element: Element, url: str, box: tuple[float, float, float, float]) -> None:
        element.annotation = PDFDictionary(
            {
                "Type": PDFName("Annot"),
                "Subtype": PDFName("Link"),
                "Rect": PDFArray(list(box)),
                "Border": PDFArray([0, 0, 0]),
                "Contents": PDFString(element.alt),
                "A": PDFDictionary({"S": PDFName("URI"), "URI": PDFString(url)}),
            }
        )
        self.canvas._addAnnotation(element.annotation)
        self._links.append(element)

    def bookmark(self, title: str) -> None:
        """List the present page in the reader's side panel."""
        key = f"page-{len(self._marked)}"
        self.canvas.bookmarkPage(key)
        self.canvas.addOutlineEntry(title, key)
        self.canvas.showOutline()

    def next_page(self) -> None:
        self.canvas.showPage()
        self._marked.append([])

    def _store(self, element: Element, parent: Any, references: dict[Element, Any]) -> Any:
        document = self.canvas._doc
        stored = PDFDictionary({"S": PDFName(element.role), "P": parent})
        references[element] = reference = document.Reference(stored)
        kids: list[Any] = []
        if element.mark:
            stored["Pg"] = document.Reference(document.Pages.pages[element.mark[0]])
            kids.append(element.mark[1])
        if element.annotation is not None:
            annotation = document.Reference(element.annotation)
            kids.append(PDFDictionary({"Type": PDFName("OBJR"), "Obj": annotation}))
        kids += [self._store(child, reference, references) for child in element.children]
        stored["K"] = PDFArray(kids)
        if element.alt:
            stored["Alt"] = PDFString(element.alt)
        if element.scope:
            stored["A"] = PDFDictionary({"O": PDFName("Table"), "Scope": PDFName(element.scope)})
        return reference

    def draft(self) -> bytes:
        """The pages without tags or compression, which a picture of them does not need."""
        self.canvas.setPageCompression(False)
        self.canvas._doc.setCompression(False)
        self.canvas.save()
        return self._out.getvalue()

    def finish(self) -> bytes:
        self.canvas.showPage()
        document = self.canvas._doc
        tree, references = PDFDictionary({"Type": PDFName("StructTreeRoot")}), dict[Element, Any]()
        tree["K"] = self._store(self.root, document.Reference(tree), references)
        parents: list[Any] = []
        for number, (page, marks) in enumerate(zip(document.Pages.pages, self._marked, strict=True)):
            page.__NoDefault__ = [*page.__NoDefault__, "StructParents", "Tabs"]
            page.StructParents, page.Tabs = number, PDFName("S")
            parents += [number, PDFArray([references[element] for element in marks])]
        for number, element in enumerate(self._links, len(self._marked)):
            element.annotation["StructParent"] = number
            parents += [number, references[element]]
        tree["ParentTree"] = PDFDictionary({"Nums": PDFArray(parents)})
        about = PDFDictionary({"Type": PDFName("Metadata"), "Subtype": PDFName("XML")})
        catalog = document.Catalog
        catalog.StructTreeRoot = document.Reference(tree)
        catalog.MarkInfo = PDFDictionary({"Marked": "true"})
        catalog.Metadata = PDFStream(about, _METADATA.format(title=escape(self._title)).encode(), filters=[])
        self.canvas.setViewerPreference("DisplayDocTitle", "true")
        self.canvas.save()
        return self._out.getvalue()
