import pytest

from bendpoint.calibration.files.formats import parse_toml, read_text, read_toml
from bendpoint.calibration.support.errors import InputError

TEXT = 'description = "Café – reform"\nrate = 0.13\n'  # noqa: RUF001


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_any_encoding_and_line_end_reads_the_same(tmp_path, encoding, line_end):
    path = tmp_path / "reform.toml"
    path.write_bytes(TEXT.replace("\n", line_end).encode(encoding))
    assert read_text(path) == TEXT
    assert read_toml(path)["rate"] == 0.13


@pytest.mark.parametrize(
    ("content", "message"),
    [(b"%PDF-1.7", "a PDF"), (b"a = 1\nbc = 2\0\x01x", "line 2: holds binary"), (b"#" * 2**21, "than 1 MB")],
    ids=["pdf", "binary", "large"],
)
def test_what_is_not_a_scenario_file_is_refused(tmp_path, content, message):
    (tmp_path / "a.toml").write_bytes(content)
    with pytest.raises(InputError, match=message):
        read_toml(tmp_path / "a.toml")


def test_a_missing_file_and_a_folder_are_named(tmp_path):
    with pytest.raises(InputError, match=r"absent\.toml: there is no such file"):
        read_toml(tmp_path / "absent.toml")
    with pytest.raises(InputError, match="cannot be read"):
        read_toml(tmp_path)


@pytest.mark.parametrize(
    ("line", "fix"),
    [
        ("rate = 0,13", "decimal point"),
        ("rate = 13%", "fraction"),
        ("name = \u201cmine\u201d", "straight quotes"),
        ("name = mine", "in quotes"),
        ('file = "C:\\Users\\me.csv"', "forward slashes"),
        ("first = 2", "each key once"),
        ("a = " + "9" * 5000, "not valid TOML"),
    ],
    ids=lambda value: value[:16],
)
def test_bad_toml_names_the_line_and_the_fix(line, fix):
    with pytest.raises(InputError, match=f"mine.toml, line 2: .*{fix}"):
        parse_toml(f"first = 1\n{line}\n", "mine.toml")


@pytest.mark.parametrize("line", ["a = " + "[" * 5000, "a." * 5000 + "a = 1"], ids=["brackets", "dots"])
def test_deep_nesting_is_refused(line):
    with pytest.raises(InputError, match="nest too deep"):
        parse_toml(line, "mine.toml")


def test_brackets_in_text_and_a_space_from_a_web_page_do_no_harm():
    text = "[" * 30 + "." * 30
    assert parse_toml(f"note\u00a0= '{text}' # {text}", "mine.toml") == {"note": text}
