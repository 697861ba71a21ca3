"""Sets a manuscript for Word, with real headings, tables and captions. Figures are pictures."""

import datetime
import io
from collections.abc import Sequence

from docx.shared import RGBColor
from docx.table import Table, _Cell, _Row
from docx.text.paragraph import Paragraph as WordParagraph
from PySide6.QtCore import QBuffer, QRectF, QSizeF
from PySide6.QtGui import QColor, QImage, QPainter

from windplanner import __version__
from windplanner.drawing.colours import LIGHT
from windplanner.model.errors import Checkpoint
from windplanner.model.project import Project
from windplanner.report import look
from windplanner.report.look import printable
from windplanner.report.manuscript import (
    WIDTH_PX,
    CaptionedTable,
    Facts,
    Figure,
    FigureRow,
    Headlines,
    Manuscript,
    Paragraph,
    leads_in,
)
from windplanner.report.word_styles import RULED_TABLE, STYLE_NAMES, blank_document, element, length

_PIXELS_PER_PX = 2.5
_LONGEST_PROPERTY = 255


def as_word(text: Manuscript, project: Project, checkpoint: Checkpoint) -> bytes:
    setter, content = _Setter(project), io.BytesIO()
    for at, block in enumerate(text.blocks):
        checkpoint()
        match block:
            case Paragraph():
                paragraph = setter.document.add_paragraph(_running_text(block.words), STYLE_NAMES[block.role])
                paragraph.paragraph_format.keep_with_next = leads_in(text.blocks, at) or None
            case Facts():
                setter.facts(block)
            case Headlines():
                setter.headlines(block)
            case FigureRow():
                setter.figures(block)
            case CaptionedTable():
                setter.table(block)
    setter.document.save(content)
    return content.getvalue()


class _Setter:
    def __init__(self, project: Project) -> None:
        self.document = blank_document(has_logo=bool(project.report.logo))
        # Looking a style up by name for each cell would take most of the time.
        self._style_ids = {style.name: style.style_id for style in self.document.styles}
        about, page = self.document.core_properties, self.document.sections[0]
        about.title, about.author = (printable(each)[:_LONGEST_PROPERTY] for each in (project.name, project.author))
        about.comments = about.last_modified_by = f"Wind Planner {__version__}"
        about.created = about.modified = datetime.datetime.now(datetime.UTC)
        foot = page.footer.paragraphs[0]
        foot.add_run(f"{about.title[:100]}\tPage ")
        _add_field(foot, "PAGE", 1)
        foot.add_run(" of ")
        _add_field(foot, "NUMPAGES", 1)
        if project.report.logo:
            image, size_px = look.logo_picture(project.report.logo)
            _add_picture(page.header.paragraphs[0], image, size_px, "Logo")

    def facts(self, facts: Facts) -> None:
        table = self._grid([look.LABEL_PX, WIDTH_PX - look.LABEL_PX])
        for pair in facts.pairs:
            label, _ = (self._fill(*each, "Fact") for each in zip(_new_row(table).cells, pair, strict=True))
            label.runs[0].font.color.rgb = RGBColor.from_string(LIGHT.muted[1:])
        self._end_table()

    def headlines(self, headlines: Headlines) -> None:
        table = self._grid([WIDTH_PX / len(headlines.each)] * len(headlines.each))
        for cell, (title, figure, unit) in zip(_new_row(table).cells, headlines.each, strict=True):
            cell._tc.get_or_add_tcPr().append(element("shd", f'w:val="clear" w:fill="{LIGHT.wash[1:]}"'))
            self._fill(cell, title, "Table Text")
            cell.add_paragraph(figure, "Headline")
            cell.add_paragraph(unit, "Table Text")
        self._end_table()

    def figures(self, row: FigureRow) -> None:
        """Several stand in a table without rules."""
        size_px, count = QSizeF(row.width_px, row.height_px), row.columns
        cells = _new_row(self._grid([WIDTH_PX / count] * count)).cells if count > 1 else ()
        for at, figure in enumerate(row.figures):
            holder = self._fill(cells[at], "", "Figure") if cells else self.document.add_paragraph("", "Figure")
            shown_px = size_px * min((WIDTH_PX / count - 15) / row.width_px, 1) if cells else size_px
            _add_picture(holder, _painted(figure, size_px), shown_px, figure.caption)
            caption = (cells[at] if cells else self.document).add_paragraph("", "Caption")
            _write_caption(caption, "Figure", row.first_number + at, figure.caption)
            if cells:  # Else each row of figures would hold on to the next.
                holder.paragraph_format.keep_with_next = False
        if cells:
            cells[0]._tc.getparent().get_or_add_trPr().append(element("cantSplit"))
            self._end_table()

    def table(self, block: CaptionedTable) -> None:
        """Its headings are repeated on each page. A short one is never split."""
        columns, cells = block.table.columns, block.cells()
        caption = self.document.add_paragraph("", "Caption")
        caption.paragraph_format.keep_with_next = True
        _write_caption(caption, "Table", block.number, block.caption)
        table = self._grid(look.column_widths_px(block.table, cells))
        table._tbl.tblStyle_val = RULED_TABLE
        kept_with_next = len(cells) if len(cells) <= look.MOST_ROWS_KEPT_WHOLE else 3
        for at, words in enumerate([[column.heading for column in columns], *cells]):
            row = _new_row(table)
            row._tr.get_or_add_trPr().extend([element("cantSplit"), *[element("tblHeader")] * (at == 0)])
            for cell, column, each in zip(row.cells, columns, words, strict=True):
                paragraph = self._fill(cell, each, "Table Number" if column.pattern else "Table Text")
                if at - 1 in block.bold_rows:
                    paragraph.runs[0].bold = True
                if at < kept_with_next:
                    paragraph.paragraph_format.keep_with_next = True
        self._end_table()

    def _grid(self, widths_px: Sequence[float]) -> Table:
        table = self.document.add_table(0, len(widths_px))
        table.autofit = False
        for column, width_px in zip(table.columns, widths_px, strict=True):
            column.width = length(width_px)
        return table

    def _fill(self, cell: _Cell, words: str, style: str) -> WordParagraph:
        paragraph = cell.paragraphs[0]
        paragraph._p.style = self._style_ids[style]
        paragraph.add_run("\n".join(map(_running_text, words.split("\n"))))
        return paragraph

    def _end_table(self) -> None:
        """Word joins two tables that have no paragraph between them."""
        self.document.add_paragraph("", "Gap")


def _running_text(words: str) -> str:
    """Word would break a line between a number and its per cent sign."""
    return printable(words).replace(" %", "\u00a0%")


def _new_row(table: Table) -> _Row:
    row: _Row = table.add_row()  # type: ignore[no-untyped-call]
    return row


def _write_caption(paragraph: WordParagraph, kind: str, number: int, words: str) -> None:
    """Its number is a field, as Word's own captions have, so that it counts on in another document."""
    paragraph.add_run(f"{kind} ")
    _add_field(paragraph, f"SEQ {kind} \\* ARABIC", number)
    paragraph.add_run(f". {_running_text(words)}")


def _add_field(paragraph: WordParagraph, instruction: str, shown: int) -> None:
    paragraph._p.append(element("fldSimple", f'w:instr=" {instruction} "', f"<w:r><w:t>{shown}</w:t></w:r>"))


def _painted(figure: Figure, size_px: QSizeF) -> QImage:
    image = QImage((size_px * _PIXELS_PER_PX).toSize(), QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(_PIXELS_PER_PX)
    image.fill(QColor(LIGHT.paper))
    with QPainter(image) as painter:
        look.paint_figure(figure.paint, QRectF(0, 0, size_px.width(), size_px.height()), painter)
    return image


def _add_picture(paragraph: WordParagraph, image: QImage, size_px: QSizeF, description: str) -> None:
    content = QBuffer()
    image.save(content, "PNG")  # type: ignore[call-overload]  # The stubs ask for bytes, which Qt refuses.
    file = io.BytesIO(content.data().data())
    picture = paragraph.add_run().add_picture(file, length(size_px.width()), length(size_px.height()))
    for side in "TBLR":  # Else LibreOffice adds margins of its own, and the picture overhangs.
        picture._inline.set(f"dist{side}", "0")
    picture._inline.docPr.set("descr", printable(description))
