"""Takes a list of Word files as JSON, and prints what python-docx finds in each."""

import json
import sys

import docx


def describe(paragraph):
    return {
        "text": paragraph.text,
        "style": paragraph.style.name,
        "links": [link.url for link in paragraph.hyperlinks],
        "bold": [run.text for run in paragraph.runs if run.bold],
    }


def structure(name):
    document = docx.Document(name)
    tables = [[[cell.text for cell in row.cells] for row in table.rows] for table in document.tables]
    return {"paragraphs": [describe(each) for each in document.paragraphs], "tables": tables}


json.dump([structure(name) for name in json.load(sys.stdin)], sys.stdout)
