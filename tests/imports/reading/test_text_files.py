import pytest

from apps.imports.reading import UnreadableFile, limits

from .files import parse, problem_lines, read, values


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_encodings_give_the_same_text(encoding):
    assert values("serial,description\n1,55 °C – 5 €\n".encode(encoding), "description") == ["55 °C – 5 €"]


def test_western_words_full_of_accents_are_not_taken_for_another_alphabet():
    text = "“Défaut…” à 25°C ±½ þýðing päättää ação"
    assert values(f"serial,description\n1,{text}\n".encode("cp1252"), "description") == [text]


def test_a_windows_line_does_not_garble_the_utf8_lines_around_it():
    content = "serial,description\n1,5 µm\n".encode() + "2,55 °C\n".encode("cp1252")
    assert values(content, "description") == ["5 µm", "55 °C"]


def test_one_windows_byte_does_not_garble_its_line():
    assert values(b"serial,description\n1,55 \xb0C " + "5 µm".encode(), "description") == ["55 °C 5 µm"]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Отказ питания", "cp1251"),
        ("电源故障", "gbk"),
        ("故障", "gbk"),
        ("고장", "cp949"),
        ("Receiver电源故障", "gbk"),
        ("描理表コキ", "cp932"),
    ],
)
def test_another_alphabets_code_page_is_refused(text, encoding):
    with pytest.raises(UnreadableFile, match="CSV UTF-8"):
        read(f"serial,description\n1,{text}\n".encode(encoding))


@pytest.mark.parametrize("delimiter", [",", ";", "\t", "|"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_delimiters_and_line_ends_are_detected(delimiter, end):
    assert values(f"serial{delimiter}hours{end}1{delimiter}2.5{end}", "hours") == [2.5]


def test_description_names_what_was_detected():
    assert read("serial;hours\nµ;1,5\n".encode("cp1252")).description == "CSV, Windows-1252, semicolons"


def test_sep_line_sets_the_delimiter_and_counts_as_a_line():
    assert read("sep=^\nserial^hours\n1^2\n").rows == [(3, ["1", "2"])]


def test_semicolons_win_over_decimal_commas_under_unknown_headers():
    assert read("a;b\n1,5;2,5\n3,5;4,5\n").columns == ["a", "b"]


def test_a_single_column_keeps_its_decimal_commas():
    assert values("hours\n1,5\n2\n", "hours") == [1.5, 2]


def test_line_numbers_count_quoted_newlines():
    rows = parse('serial,description\r\n1,"a\r\nb"\r\n\r\n2,c\r\n').rows
    assert [(row.line, row.values["description"]) for row in rows] == [(2, "a\nb"), (5, "c")]


@pytest.mark.parametrize("later", ["plain", '"a, b"', 'bolt 5"'])
def test_an_unclosed_quote_is_a_problem_and_swallows_no_rows(later):
    parsed = parse(f'serial,hours,description\n1,1,"open\n2,2,x\n3,3,{later}\n')
    assert [problem.line for problem in parsed.problems] == [2]
    assert [row.line for row in parsed.rows] == [3, 4]


def test_quotes_inside_text_and_spaces_around_quotes_are_ordinary():
    content = 'serial,description\n1,5" bolt\n2,"Hot" spot\n3, "a, b" \n'
    assert values(content, "description") == ['5" bolt', '"Hot" spot', "a, b"]


def test_a_row_with_more_cells_than_headers_is_a_problem():
    assert problem_lines("serial,hours,description\n1,6,5,fuse\n2,7,fan\n") == [2]


def test_a_shift_into_a_blank_last_column_is_a_problem():
    assert problem_lines("serial,hours,description\n1,6,5,\n2,7,\n") == [2]


def test_trailing_delimiters_and_short_rows_are_ordinary():
    assert values("serial,hours,description\n1,6,fuse,,\n2,7\n", "description") == ["fuse", ""]


def test_html_table_is_read_with_its_merged_cells():
    content = (
        "<html><table><tr><td colspan=3>Log<tr><th>S/N<th>Hours<th>Description"
        "<tr><td rowspan=2>0071<td>1&nbsp;200<td>a &amp;\n b<br>c<tr><td>2<td></table>"
    )
    assert [(row.line, *row.values.values()) for row in parse(content).rows] == [
        (3, "0071", 1200, "a & b\nc"),
        (4, "0071", 2, ""),
    ]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"%PDF-1.7", "PDF"),
        (b'[{"serial": 1}]', "JSON"),
        (bytes(range(128)), "not a spreadsheet"),
        (b"<table><tr><td>serial<tr><td>1", "cut short"),
        (b"0071,2026-01-31,5\n0072,2026-01-31,6\n", "No header row"),
    ],
)
def test_a_file_without_a_table_is_refused_with_its_cause(content, cause):
    with pytest.raises(UnreadableFile, match=cause):
        read(content)


@pytest.mark.parametrize("limit", ["MAX_FILE_BYTES", "MAX_ROWS", "MAX_CELLS"])
def test_a_file_over_a_limit_is_refused(monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 2)
    with pytest.raises(UnreadableFile, match=r"larger than|more than"):
        read("serial,hours\n1,1\n2,2\n3,3\n")
