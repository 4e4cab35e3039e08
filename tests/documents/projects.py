"""A lecturer's folder, with the tools that are run in it."""

import os
import re
import shutil
import subprocess
from pathlib import Path

from support import binary, pages_of, text_of

SMALL = "--given 'n: int'\nn + 1"
LARGE = "--given 'row: int[], k: int'\nrow[k - 2] * 3 <= length(row)"


def block(text=SMALL):
    return f"\\begin{{derive}}\n{text}\n\\end{{derive}}\n"


def fenced(text=SMALL):
    return f"```derive\n{text}\n```\n"


def document(body, preamble="", kind="{article}"):
    return f"\\documentclass{kind}\n{preamble}\n\\begin{{document}}\n{body}\n\\end{{document}}\n"


class Project:
    def __init__(self, folder):
        self.folder = folder

    def write(self, **files):
        """A name's `__` is a `/`, and its last `_` a dot."""
        for name, text in files.items():
            path = self.folder / ".".join(name.replace("__", "/").rsplit("_", 1))
            path.parent.mkdir(parents=True, exist_ok=True)
            earliest = path.stat().st_mtime + 1 if path.exists() else 0
            path.write_text(text)
            # latexmk takes a file for unchanged if it has the same size, and is of the same second.
            os.utime(path, (max(earliest, path.stat().st_mtime),) * 2)
        return self

    def run(self, *command, status=0, has_derive=True, inside="."):
        others = [part for part in os.environ["PATH"].split(":") if not shutil.which("derive", path=part)]
        path = ":".join([str(Path(binary()).parent)] * has_derive + others)
        done = subprocess.run(
            command,
            cwd=self.folder / inside,
            env={**os.environ, "PATH": path, "max_print_line": "1000"},
            capture_output=True,
            text=True,
            errors="replace",
            check=False,
        )
        assert done.returncode == status, done.stdout[-3000:] + done.stderr[-3000:]
        return done.stdout + done.stderr

    def latexmk(self, *arguments, **options):
        return self.run("latexmk", "-pdf", "-interaction=nonstopmode", *arguments, **options)

    def log(self, job):
        return (self.folder / f"{job}.log").read_text(errors="replace")

    def troubles(self, job):
        pattern = (
            r"^(?:!|Overfull|Missing character|Package derive Warning|.*same identifier|.*does not exist).*"
        )
        return re.findall(pattern, self.log(job), re.MULTILINE)

    def pages(self, job):
        return text_of(self.folder / f"{job}.pdf").split("\f")[:-1]

    def text(self, job):
        return "".join(self.pages(job))

    def words(self, job):
        """As (page, left, top, right, text)."""
        pages = pages_of(self.folder / f"{job}.pdf")
        return [(page, *word) for page, (_, words) in enumerate(pages) for word in words]

    def word(self, job, text):
        return next(word for word in self.words(job) if word[-1] == text)

    def pieces(self, job):
        """The number of each piece, where it is defined."""
        raw = self.run("pdftotext", "-layout", f"{job}.pdf", "-")
        return re.findall(r"[D𝒟] ?(\w*\d+) +=", raw)

    def brightness(self, job, word):
        """Of the lightest point of a word, from 0 to 255."""
        page, left, top, right, _ = self.word(job, word)
        area = [str(round(4 * length)) for length in (left, top, right - left, 8)]
        options = [part for pair in zip(["-x", "-y", "-W", "-H"], area, strict=True) for part in pair]
        self.run(
            "pdftoppm",
            "-gray",
            "-r",
            "288",
            "-f",
            str(page + 1),
            "-singlefile",
            *options,
            f"{job}.pdf",
            "spot",
        )
        return max((self.folder / "spot.pgm").read_bytes().split(b"\n", 3)[3])
