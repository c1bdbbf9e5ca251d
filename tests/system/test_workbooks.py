"""Workbooks as their libraries write them, which must be read as a spreadsheet shows them."""

import datetime
import json

import openpyxl
import pandas as pd
import pytest
import xlsxwriter
from openpyxl.utils.datetime import CALENDAR_MAC_1904

EDGES = [(1, 2), (1, 3), (2, 3), (3, 4), (3, 5)]


def said(bassir, path, code=0, **options):
    network = json.dumps({"type": "file", "path": path, **options})
    rates = "p: 0.01" if "rates" in options else "p: 0.01, q: 0.1"
    text = f"replicas: 1\ntime: [1]\ngrid: {{network: {network}, {rates}}}"
    return bassir("plan", bassir.write("x.yaml", text), code=code).stderr


def book_of(rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book


def with_formulas(path, header, rows, *result):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, header)
        for line, row in enumerate(rows, 1):
            sheet.write_row(line, 0, row)
            sheet.write_formula(line, len(row), "=1/4", None, *result)


def test_formulas_that_were_never_calculated_are_refused_where_they_are_needed(bassir):
    with_formulas(bassir.folder / "n.xlsx", ["source", "target", "weight"], EDGES)
    assert "5 nodes, 5 edges" in said(bassir, "n.xlsx")
    for options in ({"weighted": True}, {"tie": 3}, {"source": 1, "target": 3}):
        assert ":2: a formula that is needed was never" in said(bassir, "n.xlsx", 2, **options)
    nodes = [[j] for j in range(1, 6)]
    with_formulas(bassir.folder / "r.xlsx", ["node", "q"], nodes)
    assert "r.xlsx[Sheet1]:2: a formula" in said(bassir, "n.xlsx", 2, rates="r.xlsx")
    with_formulas(bassir.folder / "r.xlsx", ["node", "q"], nodes, 0.25)
    assert "q from 0.25 to 0.25" in said(bassir, "n.xlsx", rates="r.xlsx")


def test_hidden_rows_and_columns_get_a_warning(bassir):
    book = book_of([("source", "target", "kind"), *((a, b, "kin") for a, b in EDGES)])
    book.active.row_dimensions[20].hidden = book.active.column_dimensions["F"].hidden = True
    book.save(bassir.folder / "n.xlsx")
    assert "warning" not in said(bassir, "n.xlsx")
    book.active.row_dimensions[3].hidden = book.active.column_dimensions["C"].hidden = True
    book.save(bassir.folder / "n.xlsx")
    answer = said(bassir, "n.xlsx")
    assert "[Sheet]:3: hidden rows" in answer and "column 3 is hidden" in answer


@pytest.mark.parametrize("code, from_1904", [
    ("yyyy-mm-dd", False), ("mm-dd-yy", False), ("[$-409]d\\-mmm;@", True)])
def test_dates_are_no_weights(bassir, code, from_1904):
    book = book_of([(a, b, datetime.date(2024, 2, 27 + a % 3)) for a, b in EDGES])
    if from_1904:
        book.epoch = CALENDAR_MAC_1904
    for cell in book.active["C"]:
        cell.number_format = code
    book.save(bassir.folder / "n.xlsx")
    assert "the weight is '2024-02-28'" in said(bassir, "n.xlsx", 2, weighted=True)


@pytest.mark.parametrize("code", ['0.0 "days"', "[Red]0.00", "[h]:mm", "0\\ \\d"])
def test_numbers_with_units_are_weights(bassir, code):
    book = book_of([("from", "to", "weight"), *((a, b, a + b) for a, b in EDGES)])
    for cell in book.active["C"]:
        cell.number_format = code
    book.save(bassir.folder / "n.xlsx")
    assert ", weighted;" in said(bassir, "n.xlsx", weighted=True)


def test_a_merged_cell_stands_in_each_of_its_rows(bassir):
    table = pd.DataFrame(EDGES, columns=["source", "target"]).assign(weight=1)
    with pd.ExcelWriter(bassir.folder / "n.xlsx", engine="openpyxl") as writer:
        table.set_index(["source", "target"]).to_excel(writer, startrow=1)
        sheet = writer.sheets["Sheet1"]
        assert len(sheet.merged_cells.ranges) == 2
        sheet["A1"] = "Our survey"
        sheet.merge_cells("A1:C1")
    assert "5 nodes, 5 edges" in said(bassir, "n.xlsx")
