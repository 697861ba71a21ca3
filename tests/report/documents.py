"""Reads reports back."""

from itertools import pairwise

import docx
from PIL import Image


def logo(folder):
    Image.new("RGB", (300, 100), "red").save(folder / "logo.jpg")
    return folder / "logo.jpg"


def words_of(paragraph):
    """With what its fields show."""
    return "".join(paragraph._p.xpath(".//w:t/text()")).replace("\u00a0", " ")


def paragraphs(path, style=None):
    return [words_of(each) for each in docx.Document(path).paragraphs if style in (None, each.style.name)]


def tables(path):
    """By caption, each as a list of rows by heading."""
    found, blocks = {}, list(docx.Document(path).iter_inner_content())
    for caption, table in pairwise(blocks):
        if hasattr(table, "rows") and words_of(caption).startswith("Table "):
            head, *rows = ([" ".join(cell.text.split()) for cell in row.cells] for row in table.rows)
            found[words_of(caption).partition(". ")[2]] = [
                dict(zip(head[::-1], row[::-1], strict=True)) for row in rows
            ]
    return found


def table_on(found, words):
    (rows,) = (rows for caption, rows in found.items() if caption.startswith(words))
    return rows
