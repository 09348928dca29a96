"""Writing small sources to disk, and sorting what `registry.read` makes of them."""

import io
import zipfile
from dataclasses import dataclass
from xml.sax.saxutils import escape

from authority.formats import registry
from authority.formats.base import ReadOptions
from authority.model import Scheme
from authority.records import Finding, Layout, Record


@dataclass
class ReadResult:
    items: list

    @property
    def records(self):
        return [item for item in self.items if isinstance(item, Record)]

    @property
    def concepts(self):
        return {record.concept.id: record.concept for record in self.records}

    @property
    def findings(self):
        return [item for item in self.items if isinstance(item, Finding)]

    @property
    def codes(self):
        return [finding.code for finding in self.findings]

    @property
    def layouts(self):
        return [item for item in self.items if isinstance(item, Layout)]

    @property
    def schemes(self):
        return {item.id: item for item in self.items if isinstance(item, Scheme)}


def read(path, scheme="t", **options):
    return ReadResult(list(registry.read(path, ReadOptions(scheme, **options))))


def save(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def save_vault(folder, notes):
    """Each note is given by its name and the lines of its properties."""
    for name, properties in notes.items():
        save(folder / f"{name}.md", f"---\n{properties}\n---\n")
    return folder


def labels(concept, role):
    return [label.text for label in concept.labels if label.role == role]


def targets(concept, relation):
    return [link.id or link.label for link in concept.links if link.relation == relation]


def paths(result):
    """Each concept that has none below it, with its ancestors: `饮料 > 茶 > 绿茶`."""
    concepts = {concept.local_id: concept for concept in result.concepts.values()}
    parents = {key for concept in concepts.values() for key in targets(concept, "broader")}

    def down_to(concept):
        above = [path for key in targets(concept, "broader") for path in down_to(concepts[key])]
        return [f"{path} > {concept.heading}" for path in above] or [concept.heading]

    return sorted(path for key in concepts.keys() - parents for path in down_to(concepts[key]))


def zipped(members):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return out.getvalue()


def workbook(sheets):
    """An xlsx file from `{sheet name: {cell reference: value}}`, with cells in row order."""
    main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    package = "http://schemas.openxmlformats.org/package/2006"
    numbered = list(enumerate(sheets, 1))
    listed = "".join(f'<sheet name="{name}" sheetId="{n}" r:id="r{n}"/>' for n, name in numbered)
    related = "".join(
        f'<Relationship Id="r{n}" Type="{office}/worksheet" Target="worksheets/s{n}.xml"/>'
        for n, _ in numbered
    )
    parts = {
        "[Content_Types].xml": f'<Types xmlns="{package}/content-types"/>',
        "_rels/.rels": f'<Relationships xmlns="{package}/relationships"><Relationship Id="r" '
        f'Type="{office}/officeDocument" Target="xl/workbook.xml"/></Relationships>',
        "xl/workbook.xml": f'<workbook xmlns="{main}" xmlns:r="{office}">'
        f"<sheets>{listed}</sheets></workbook>",
        "xl/_rels/workbook.xml.rels": f'<Relationships xmlns="{package}/relationships">'
        f"{related}</Relationships>",
    }
    for n, name in numbered:
        rows = "".join(f"<row>{_cell(*cell)}</row>" for cell in sheets[name].items())
        parts[f"xl/worksheets/s{n}.xml"] = (
            f'<worksheet xmlns="{main}"><sheetData>{rows}</sheetData></worksheet>'
        )
    return zipped(parts)


def _cell(reference, value):
    if isinstance(value, str):
        return f'<c r="{reference}" t="inlineStr"><is><t>{escape(value)}</t></is></c>'
    return f'<c r="{reference}"><v>{value}</v></c>'
