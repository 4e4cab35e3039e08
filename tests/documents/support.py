"""Runs derive, and the tools that read its documents."""

import functools
import json
import re
import subprocess
from pathlib import Path

import typst

PROJECT = Path(__file__).resolve().parents[2]
EXAMPLES = sorted(
    str(path.relative_to(PROJECT))
    for path in PROJECT.glob("examples/*/*")
    if path.parent.name not in ("handouts", "proofs") and path.is_file() and path.suffix != ".rules"
)
RUNNABLE = [path for path in EXAMPLES if path.endswith((".plc", ".earth")) and "rejected" not in path]


@functools.cache
def binary():
    built = subprocess.run(
        ["cargo", "build", "--message-format=json"], cwd=PROJECT, capture_output=True, text=True, check=True
    )
    messages = map(json.loads, built.stdout.splitlines())
    return next(message["executable"] for message in messages if message.get("executable"))


def derive(*arguments):
    done = subprocess.run(
        [binary(), *map(str, arguments)], cwd=PROJECT, capture_output=True, text=True, check=False
    )
    assert done.returncode in (0, 1), done.stderr


def text_of(pdf):
    return subprocess.run(["pdftotext", pdf, "-"], capture_output=True, text=True, check=True).stdout


def compile_tex(path, engine="pdflatex"):
    """Gives the text of the pages. Fails on an error, an overfull box or a lost glyph."""
    done = subprocess.run(
        [engine, "-interaction=nonstopmode", "-halt-on-error", path.name],
        cwd=path.parent,
        check=False,
        capture_output=True,
    )
    log = path.with_suffix(".log").read_text(errors="replace")
    assert done.returncode == 0, log[-2000:]
    assert not re.findall(r"^(?:Overfull|Missing character).*", log, re.MULTILINE)
    return text_of(path.with_suffix(".pdf"))


def compile_typst(path):
    """Gives the text of the pages. Fails on an error or a warning."""
    pdf, warnings = typst.compile_with_warnings(path, ignore_system_fonts=True)
    assert not warnings
    path.with_suffix(".pdf").write_bytes(pdf)
    return text_of(path.with_suffix(".pdf"))


def pdf_of(path):
    """Compiles a document of any paged format."""
    {".tex": compile_tex, ".typ": compile_typst, ".pdf": text_of}[path.suffix](path)
    return path.with_suffix(".pdf")


def pages_of(pdf):
    """Each page's width and its words, as (left, top, right, text)."""
    boxes = subprocess.run(
        ["pdftotext", "-bbox", pdf, "-"], capture_output=True, text=True, check=True
    ).stdout
    word = r'<word xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax=".*?">(.*?)</word>'
    return [
        (float(page.split('"')[1]), [(*map(float, box), text) for *box, text in re.findall(word, page)])
        for page in boxes.split("<page ")[1:]
    ]
