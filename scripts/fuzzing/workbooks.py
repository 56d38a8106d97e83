"""Workbooks: the XML inside xlsx and ods, the records of xls, and the bytes of all three."""

import io
import re
import struct
import zipfile
from pathlib import Path
from random import Random
from xml.sax.saxutils import escape

from . import matrices
from .mutation import ODD, corrupted, damaged, number, rearranged, replaced, times
from .problems import CHEAP, is_answered
from .running import Case, Runner

Parts = dict[str, str]

ATTRIBUTE = re.compile(r'(?<==")[^"]*(?=")')
TEXT = re.compile(r"(?<=>)[^<]+(?=<)")
SHEET_NAME = re.compile(r'(?<=name=")(?:Seeds|Notes)')
CELL = re.compile(r"<(c|table:table-cell)[ >].*?</\1>")
ROW = re.compile(r"<(row|table:table-row)[ >].*?</\1>")
OPENING = re.compile(r"<(?:c|row|sheet|table:table-cell|table:table-row)(?=[ >])")
VALUES = "A0 A1 C3 XFD1 A1048576 XFD1048576 ZZZZZZZ9 A1:XFD1048576 D5:A1 s b e d n str date time boolean rId1".split()
COUNTS = ["0", "2", "3", "1000", "16384", "1048576", "4294967296", "-1"]
FORMULAS = ["SUM(C2:C4)", "of:=SUM([.C2:.C4])", "1/0", "A1:ZZZZZZZZ1", "'a:b'!$C$1:$C$9", ":", "\xe9:\xe9"]
# Each format's cells, with `@` for a value, `%` for a formula and `$` for a count.
CELLS = {
    "xlsx": [
        *(f'<c t="{kind}"><v>@</v></c>' for kind in ["n", "s", "b", "e", "d", "str"]),
        '<c s="1"><v>@</v></c>',
        "<c><f>%</f></c>",
        "<c><f>%</f><v>@</v></c>",
        '<c><f t="shared" ref="C2:C$" si="$">%</f><v>@</v></c>',
        '<c t="inlineStr"><is><r><t>@</t></r><r><t>_x001B_</t></r></is></c>',
    ],
    "ods": [
        *(f'<table:table-cell office:value-type="{kind}" office:value="@"/>' for kind in ["float", "percentage"]),
        *(f'<table:table-cell office:value-type="{kind}" office:{kind}-value="@"/>' for kind in ["date", "time"]),
        '<table:table-cell table:formula="%"/>',
        '<table:table-cell table:formula="%" office:value-type="float" office:value="@"/>',
        '<table:covered-table-cell table:number-columns-repeated="$"/>',
        '<table:table-cell office:value-type="string"><text:p>@<text:s text:c="$"/></text:p></table:table-cell>',
    ],
}
ATTRIBUTES = {
    "xlsx": ["hidden", "s", "r", "t"],
    "ods": ["table:number-columns-repeated", "table:number-rows-repeated", "table:number-columns-spanned"],
}
# The record that opens a BIFF8 stream.
BEGINNING = b"\x09\x08\x10\x00\x00\x06"


def unzipped(path: Path) -> Parts:
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


def zipped(rng: Random, parts: Parts) -> bytes:
    content, method = io.BytesIO(), rng.choice([zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED])
    with zipfile.ZipFile(content, "w") as archive:
        for name, text in parts.items():
            archive.writestr(zipfile.ZipInfo(name), text, method)
    return content.getvalue()


def value(rng: Random) -> str:
    odd = rng.choice(ODD)
    references = "".join(f"&#{ord(character)};" for character in odd)
    return rng.choice(
        [number(rng), number(rng), rng.choice(VALUES), escape(rng.choice(matrices.CELLS)), odd, references]
    )


def with_matrix(rng: Random, kind: str, parts: Parts) -> Parts:
    """The workbook with a 3 by 3 matrix in place of its distances."""
    rows = matrices.labelled(rng, matrices.entries(rng, 3), rng.choice(matrices.LABELS)[:3])
    if rng.random() < 0.3:
        rows = matrices.mutated(rng, rows)
    if kind == "xlsx":
        name, row, text = "xl/worksheets/sheet2.xml", "row", '<c t="str"><v>@</v></c>'
    else:
        name, row = "content.xml", "table:table-row"
        text = '<table:table-cell office:value-type="string"><text:p>@</text:p></table:table-cell>'

    def written(cell: str) -> str:
        return (CELLS[kind][0] if re.fullmatch(r"\d+(\.\d+)?", cell) else text).replace("@", escape(cell))

    xml = parts[name]
    start, end = xml.index(f"<{row}", max(0, xml.find('"Seeds"'))), xml.rindex(f"</{row}>") + len(f"</{row}>")
    return {
        **parts,
        name: xml[:start] + "".join(f"<{row}>{''.join(map(written, own))}</{row}>" for own in rows) + xml[end:],
    }


def mutated_xml(rng: Random, kind: str, xml: str) -> str:
    match rng.randrange(9):
        case 0:
            return replaced(rng, xml, ATTRIBUTE, value(rng))
        case 1:
            return replaced(rng, xml, TEXT, rng.choice(["", "@"]) + value(rng))
        case 2 | 3:
            cell = rng.choice(CELLS[kind]).replace("$", rng.choice(COUNTS)).replace("%", rng.choice(FORMULAS))
            return replaced(rng, xml, CELL, cell.replace("@", value(rng)))
        case 4:
            return replaced(rng, xml, rng.choice([CELL, ROW]), "@" * rng.choice([0, 0, 2, 300]))
        case 5:
            return replaced(rng, xml, OPENING, f'@ {rng.choice(ATTRIBUTES[kind])}="{rng.choice(COUNTS)}"')
        case 6:
            return replaced(rng, xml, SHEET_NAME if SHEET_NAME.search(xml) else ATTRIBUTE, "@" + value(rng))
        case 7:
            return "<".join(rearranged(rng, xml.split("<")))
        case _:
            return damaged(rng, xml, ["<a>", "</a>", "<![CDATA[", "<!--", "&amp;", "&none;", "&#xD800;", *'<>"&'])


def mutated_parts(rng: Random, kind: str, parts: Parts) -> Parts:
    weights = [20 if name.endswith(("sheet2.xml", "content.xml")) else 3 if "workbook" in name else 1 for name in parts]
    (name,) = rng.choices(list(parts), weights)
    if rng.random() < 0.03:
        return {other: text for other, text in parts.items() if other != name or len(parts) == 1}
    return {**parts, name: mutated_xml(rng, kind, parts[name])}


def mutated_record(rng: Random, content: bytes) -> bytes:
    """Edits one record of an xls file in place, so that the container around it stays whole."""
    records, place = [], content.find(BEGINNING)
    while 0 <= place <= len(content) - 4:
        kind, length = struct.unpack_from("<HH", content, place)
        if kind == 0:
            break
        records.append((kind, place, content[place : place + 4 + length]))
        place += 4 + length
    if not records:
        return content
    # By kind first, as most records are styles.
    wanted = rng.choice(sorted({record[0] for record in records}))
    _, place, record = rng.choice([record for record in records if record[0] == wanted])
    edited = (record[:4] + corrupted(rng, record[4:]) if rng.random() < 0.8 else corrupted(rng, record))[: len(record)]
    return content[:place] + edited + content[place + len(edited) :]


class Workbooks:
    """Starts from the saved workbooks, and reads each as distances, as a matrix or as a table."""

    def __init__(self, folder: Path) -> None:
        self.xls = (folder / "seeds.xls").read_bytes()
        self.parts = {kind: unzipped(folder / f"seeds.{kind}") for kind in CELLS}

    def content(self, rng: Random, kind: str, is_matrix: bool) -> bytes:
        is_bytewise = rng.random() < 0.2
        if kind == "xls":
            content = self.xls
            for _ in times(rng):
                content = corrupted(rng, content) if is_bytewise else mutated_record(rng, content)
            return content
        parts = with_matrix(rng, kind, self.parts[kind]) if is_matrix else self.parts[kind]
        if is_bytewise:
            return corrupted(rng, zipped(rng, parts))
        for _ in times(rng):
            parts = mutated_parts(rng, kind, parts)
        return zipped(rng, parts)

    def trial(self, rng: Random, runner: Runner) -> bool:
        kind, use = rng.choice(["xlsx", "xlsx", "ods", "ods", "xls"]), rng.choice(["sample", "matrix", "batch"])
        is_matrix = use == "matrix" and kind != "xls"
        files = {f"book.{kind}": self.content(rng, kind, is_matrix)}
        source = f"book.{kind}" + rng.choice(["", "", ":Seeds"])
        if use == "batch":
            words = ["batch", "lotka-volterra", source, *"d1=1 d2=1 r1=1 r2=1 a2=1".split(), *CHEAP]
            return runner.run(Case(words + rng.choice([[], ["--json"]]), files), (0, 1, 2)).status == 0
        if is_matrix:
            keys = [f"stays=matrix({source})", "moves=0 0 4; 0 0 0; 0 0 0", "kernel=laplace(1)"]
        else:
            columns = rng.choice(["", "", ", distance", ", distance, id", ", abs(3)"])
            keys = ["stays=0.5", "moves=2", f"kernel=sample({source}{columns})"]
        return is_answered(rng, runner, Case(["certify", "stage-structured", *keys], files))
