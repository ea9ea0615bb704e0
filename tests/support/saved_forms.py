"""One table, saved and typed in many ways that all mean the same."""
import csv
import io
import re

NUMBER = re.compile(r"-?\d+\.\d+")


def as_csv(rows, separator=",", **options):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, **{"lineterminator": "\n", **options}).writerows(rows)
    return text.getvalue()


def with_numbers(rows, change):
    return [[change(cell) if NUMBER.fullmatch(cell) else cell for cell in row] for row in rows]


def saved_forms(text):
    """Return bytes by name, of a CSV text with a header, ISO dates and no comments."""
    rows = list(csv.reader(text.splitlines()))
    head, body = rows[0], rows[1:]
    commas = with_numbers(rows, lambda cell: cell.replace(".", ","))
    forms = {
        "Windows": "\ufeff" + text.replace("\n", "\r\n") + "\x1a",
        "stray byte": "\ufeff".encode() + text.encode() + b"# caf\xe9\n",
        "old Mac": text.replace("\n", "\r"),
        "UTF-16 with tabs": as_csv(rows, "\t").encode("utf-16"),
        "code page": ("Température, relevée à la main\n" + text).encode("cp1252"),
        "semicolons": "sep=;\n" + as_csv(commas, ";"),
        "quoted commas": as_csv(commas, quoting=csv.QUOTE_ALL),
        "padded": as_csv([["My table", "", ""], [""] * 9, *(row + ["", ""] for row in rows)]),
        "spaced": "".join(" , ".join(f"\u00a0{cell}" for cell in row) + "\n\n" for row in rows),
        "capitals": as_csv([[name.upper().replace("_", " ") for name in head], *body]),
        "reordered": as_csv([head[::-1], *(row[::-1] for row in body[::-1])]),
        "index": as_csv([["", *head], *([str(i), *row] for i, row in enumerate(body))]),
        "notes": as_csv([head + ["comment"], *(row + ['a; b, "c"\nand d'] for row in body)]),
        "header again": as_csv([head, body[0], ["# a remark, with a comma"], head, *body[1:]]),
        "Markdown": "".join(f"| {' | '.join(row)} |\n" for row in [head, ["---"], *body]) + "```",
        "full width": as_csv(with_numbers(rows, lambda cell: "".join(
            chr(ord(letter) + 0xFEE0) for letter in cell))),
        "typeset minus": as_csv(with_numbers(rows, lambda cell: cell.replace("-", "\u2212"))),
        "brackets": as_csv(with_numbers(rows, lambda cell: re.sub("-(.*)", r"(\1)", cell))),
        "trailing minus": as_csv(with_numbers(rows, lambda cell: re.sub("-(.*)", r"\1-", cell))),
        "exponents": as_csv(with_numbers(rows, lambda cell: f"{float(cell):.9E}")),
        "kept as text": as_csv([head, *([cell and f"'{cell}" for cell in row] for row in body)]),
        "named months": re.sub(r"\b(\d{4})-(\d\d)(?:-(\d\d))?", lambda date: "{}-{}-{}".format(
            date[3] or "01", "JanFebMarAprMayJunJulAugSepOctNovDec"[3 * int(date[2]) - 3:][:3],
            date[1]), text),
    }
    return {name: form if isinstance(form, bytes) else form.encode()
            for name, form in forms.items()}
