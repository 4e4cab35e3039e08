use crate::support::Folder;

const BLOCK: &str = "\\begin{derive}\n--given 'n: int'\nn + 1\n\\end{derive}";

fn latex(preamble: &str, body: &str) -> String {
    format!("\\documentclass{{article}}\n{preamble}\n\\begin{{document}}\n{body}\n\\end{{document}}\n")
}

fn expand(name: &str, document: &str) -> String {
    let ran = Folder::with(&[(name, document)]).derive(&format!("handout {name}"));
    assert_eq!(ran.status, 0, "{}", ran.stderr);
    ran.stdout
}

#[test]
fn blocks_in_comments_and_verbatim_text_are_left_alone() {
    let hidden = format!(
        "% \\begin{{derive}}\n\\verb|\\begin{{derive}}| \\begin{{verbatim}}\n{BLOCK}\n\\end{{verbatim}} \\iffalse {BLOCK} \\fi"
    );
    let typst = "// ```derive\n/* ```derive\n-e 1\n``` */\n````\n```derive\n-e 1\n```\n````\n```derived\n```";
    for (name, document) in [("a.tex", latex("", &hidden)), ("a.typ", typst.to_owned())] {
        assert_eq!(expand(name, &document), document);
    }
    let markdown = expand(
        "a.md",
        "<!--\n```derive\n-e 1\n```\n-->\n\n````\n```derive\n-e 1\n```\n````\n\n    ```derive\n",
    );
    assert!(!markdown.contains("<section"));
}

#[test]
fn every_other_byte_stays() {
    let (before, after) = (b"\\documentclass{article}\r\n% a\xf1o\r\n", b" 100\\% \xe9\r\n\\end{document}");
    let folder = Folder::with(&[]);
    folder.write(
        "a.tex",
        [&before[..], b"\\begin{document}\r\n50\\% ", BLOCK.replace('\n', "\r\n").as_bytes(), after].concat(),
    );
    assert_eq!(folder.derive("handout a.tex -o b.tex").status, 0);
    let written = std::fs::read(folder.path("b.tex")).unwrap();
    assert!(written.starts_with(before) && written.ends_with(after));
    let text = String::from_utf8_lossy(&written);
    assert!(text.contains("50\\% \\derivebegin") && !text.replace("\r\n", "").contains('\n'));
}

#[test]
fn the_preamble_is_added_once_and_matches_the_loaded_package() {
    let expanded = expand(
        "a.tex",
        &latex("% \\usepackage{ebproof}\n\\usepackage{amsmath, bussproofs}", &BLOCK.repeat(2)),
    );
    assert_eq!(expanded.matches("\\providecommand{\\derivegamma}").count(), 1);
    assert!(
        expanded.contains("\\AxiomC")
            && !expanded.contains("\n\\usepackage{ebproof}")
            && !expanded.contains("\\usepackage{bussproofs}")
    );
}

#[test]
fn names_are_unique_over_the_document() {
    let expanded = expand("a.md", &"```derive\n\nf(n: int) { n = 1 }\n```\n\n".repeat(2));
    let definitions = |number| expanded.matches(&format!("<sub>{number}</sub></a> =")).count();
    assert_eq!([1, 2, 3, 4, 5].map(definitions), [1, 1, 1, 1, 0]);
}

#[test]
fn trees_take_the_width_of_the_text() {
    const BLOCK: &str = "\\begin{derive}\n-e 1\n\\end{derive}";
    let cases = [
        ("a.tex", latex("", BLOCK), "{343.7"),
        ("a.tex", latex("\\usepackage[a4paper, % wide\n margin=1in]{geometry}", BLOCK), "{451.2"),
        (
            "a.tex",
            latex(
                "\\setlength{\\textwidth}{400bp}",
                &format!("\\begin{{minipage}}[t]{{.5\\textwidth}}{BLOCK}\\end{{minipage}}"),
            ),
            "{200}",
        ),
        ("a.tex", latex("", &BLOCK.replace("-e", "--width 250bp -e")), "{250}"),
        (
            "a.typ",
            "#set page(width: 400pt, margin: (x: 50pt))\n```derive\n-e 1\n```".to_owned(),
            "#derive-rows(300,",
        ),
        ("a.typ", "#figure(```derive -e 1 ```)".to_owned(), "#figure(derive-rows(453.5"),
    ];
    for (name, document, width) in cases {
        assert!(expand(name, &document).contains(width), "{document}");
    }
}

#[test]
fn an_unexpected_verdict_stops_the_build_at_its_line() {
    let document = "Prose\n\n- item\n  ```derive\n  --system plc\n  var x = 1;\n  !x\n  ```\n\n```derive\n-e 1 --expect reject\n```\n";
    let folder = Folder::with(&[("a.typ", document), ("b.typ", "old")]);
    let ran = folder.derive("handout a.typ -o b.typ");
    assert!(
        ran.status == 1
            && ["a.typ:5: ", "a.typ:7:4", "a.typ:11: "].iter().all(|place| ran.stderr.contains(place)),
        "{}",
        ran.stderr
    );
    assert_eq!(folder.read("b.typ"), "old");
}

#[test]
fn a_block_reads_beside_the_document_and_writes_nothing() {
    let folder = Folder::with(&[("notes/one.plc", "1 + true"), ("notes/dot.svg", "<svg/>")]);
    let expand = |words: &str| {
        folder.write("notes/a.md", format!("![dot](dot.svg)\n\n```derive\n{words}\n```"));
        folder.derive("handout notes/a.md")
    };
    let page = expand("one.plc --expect reject").stdout;
    assert!(page.contains("22 Arith") && page.contains("src=\"data:image/svg+xml;base64,"));
    for (words, error) in [
        ("-e 1 -o x.tex", "cannot write files"),
        ("-e 1 --pdf", "decides the format"),
        ("two.plc", "no such file"),
        ("", "no program"),
    ] {
        let ran = expand(words);
        assert!(ran.status == 2 && ran.stdout.is_empty() && ran.stderr.contains(error), "{}", ran.stderr);
    }
    assert!(folder.derive("handout notes/a.md -o notes/a.md").status == 2 && !folder.path("x.tex").exists());
}

#[test]
fn a_block_that_is_never_closed_is_an_error() {
    for (name, document) in
        [("a.tex", "\n\\begin{derive}\n-e 1"), ("a.typ", "\n```derive\n-e 1"), ("a.md", "\n```derive\n-e 1")]
    {
        let ran = Folder::with(&[(name, document)]).derive(&format!("handout {name}"));
        assert!(ran.status == 2 && ran.stderr.contains(&format!("{name}:2: ")), "{}", ran.stderr);
    }
}
