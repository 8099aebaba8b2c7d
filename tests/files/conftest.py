import openpyxl
import pytest


@pytest.fixture
def write(tmp_path):
    """Save text or bytes in the test's folder, and give the path."""

    def saved(content, name="file.csv", encoding="utf-8"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return saved


@pytest.fixture
def workbook(tmp_path):
    """Save rows by sheet name as an .xlsx file, and give the path."""

    def saved(sheets, name="book.xlsx"):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        book.save(tmp_path / name)
        return tmp_path / name

    return saved
