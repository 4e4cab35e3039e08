//! What `derive package` and `derive handout` read, write and say. Their documents are compiled in tests/documents.

use crate::support::Folder;

const BLOCK: &str = "\\begin{derive}\n-e 1\n\\end{derive}\n";
const FENCED: &str = "```derive\n-e 1\n```";

fn latex(preamble: &str, body: &str) -> String {
    format!("\\documentclass{{article}}\n{preamble}\n\\begin{{document}}\n{body}\\end{{document}}\n")
}

#[test]
fn the_package_replaces_only_files_that_are_as_it_wrote_them() {
    let folder = Folder::with(&[("course/.latexmkrc", "$pdf_mode = 1;\n")]);
    let said = folder.derive("package course").stdout;
    assert!(
        said.contains("add these lines")
            && said.contains("add_cus_dep")
            && !folder.path("course/latexmkrc").exists()
    );
    let changed = folder.read("course/derive.sty") + "% mine\n";
    folder.write("course/derive.sty", &changed);
    folder.write("own/package/derive.typ", "// of another release\n");
    assert_eq!(folder.derive("package course --templates own").status, 0);
    assert!(folder.read("course/derive.typ").contains("another release"));
    assert!(folder.derive("package course").stdout.contains("derive.sty, which you have changed"));
    assert!(folder.read("course/derive.typ").contains("#let derive("));
    assert_eq!(
        (folder.read("course/derive.sty"), &*folder.read("course/.latexmkrc")),
        (changed, "$pdf_mode = 1;\n")
    );
}

#[test]
fn a_project_goes_into_the_folder_with_what_it_needs() {
    let main =
        latex("\\graphicspath{{art/}}", "\\input one \\includegraphics[width=1cm]{cat} \\input{../shared}\n");
    let folder = Folder::with(&[
        ("notes/main.tex", &main),
        ("notes/one.tex", &format!("{BLOCK}\\input{{main}}")),
        ("notes/art/cat.png", "a picture"),
        ("shared.tex", BLOCK),
    ]);
    let said = folder.derive("handout notes/main.tex -o notes/out/main.tex").stderr;
    assert!(said.contains("shared.tex are not expanded") && said.contains("will not be found"), "{said}");
    assert!(
        folder.read("notes/out/one.tex").contains("\\derivebegin")
            && folder.path("notes/out/art/cat.png").exists()
    );
    assert_eq!(folder.read("shared.tex"), BLOCK);

    let said = folder.derive("handout notes/main.tex -o notes/beside.tex").stderr;
    assert!(said.contains("notes/one.tex") && folder.read("notes/one.tex").starts_with(BLOCK), "{said}");
    assert_eq!(folder.derive("handout notes/main.tex -o out/one.tex").status, 2);
    assert!(!folder.path("out").exists());
}

#[test]
fn a_failure_in_one_chapter_writes_none() {
    let folder = Folder::with(&[
        ("a.tex", &latex("", &format!("{BLOCK}\\input{{b}}"))),
        ("b.tex", &BLOCK.replace('1', "x")),
    ]);
    let ran = folder.derive("handout a.tex -o out/a.tex");
    assert!(
        ran.status == 1 && ran.stderr.contains("b.tex:2: ") && !folder.path("out").exists(),
        "{}",
        ran.stderr
    );
}

#[test]
fn a_part_without_its_document_says_what_it_needs() {
    let ran = Folder::with(&[("notes/part.tex", &format!("% !TeX spellcheck\n{BLOCK}"))])
        .derive("handout notes/part.tex");
    assert!(
        ran.stderr.contains("xcolor and ebproof") && ran.stdout.starts_with("% !TeX spellcheck\n"),
        "{}",
        ran.stderr
    );
}

#[test]
fn no_block_goes_unexpanded_in_silence() {
    let after_let = latex(
        "\\let\\ifkey\\iffalse \\def\\hide{\\iffalse}",
        &format!("{BLOCK}\\deriveinput[--given 'a: int[]' -e a]{{}}"),
    );
    let fences = "```{.derive}\n-e 1\n```\n\n```{derive} -e 2\n```\n";
    let folder = Folder::with(&[
        ("a.tex", &after_let),
        ("a.md", fences),
        ("b.md", "```xi\n1\n```"),
        ("b.typ", "None."),
    ]);
    assert_eq!(folder.derive("handout a.tex").stdout.matches("\\derivebegin\\def").count(), 2);
    assert_eq!(folder.derive("handout a.md").stdout.matches("<section").count(), 2);
    for name in ["b.md", "b.typ"] {
        let ran = folder.derive(&format!("handout {name}"));
        assert!(ran.status == 0 && ran.stderr.contains("no derive block"));
    }
}

#[test]
fn markdown_comes_back_with_pictures() {
    let source = format!(
        "---\nmarp: true\n---\n$a_1*b_2*c$ ![](art/a.png)\n\n> - {}\n\nEnd",
        FENCED.replace('\n', "\n>   ")
    );
    let source = source.replace('\n', "\r\n");
    let folder = Folder::with(&[("week 1.md", &source), ("art/a.png", "a picture")]);
    assert_eq!(folder.derive("handout 'week 1.md' --markdown -o 'site/week 1.md'").status, 0);
    let (before, after) = (source.split_once("```").unwrap().0, source.rsplit_once("```").unwrap().1);
    assert_eq!(
        folder.read("site/week 1.md"),
        format!("{before}![](week%201-trees/1.svg \"A derivation\"){after}")
    );
    assert!(
        folder.read("site/week 1-trees/1.svg").starts_with("<svg") && folder.path("site/art/a.png").exists()
    );
}

#[test]
fn what_a_page_cannot_show_is_kept_and_named() {
    let source = format!(
        "![](/site/a.png)\n\n$\\unheardof{{a < b}}$ and ${}$\n\n{FENCED}",
        "{".repeat(1900) + &"}".repeat(1900)
    );
    let ran = Folder::with(&[("a.md", &source)]).derive("handout a.md");
    assert!(
        ran.status == 0
            && ran.stdout.contains("src=\"/site/a.png\"")
            && ran.stdout.contains("\\(\\unheardof{a &lt; b}\\)")
    );
    assert!(
        ran.stderr.contains("a.md:3: this formula") && ran.stderr.contains("/site/a.png"),
        "{}",
        ran.stderr
    );
}

#[test]
fn a_damaged_job_file_is_refused_at_its_line() {
    for (text, place) in
        [("derive 2\n", ":1: "), ("derive 1\nblock ../../a\n", ":2: "), ("derive 1\nwidth 3\n", ":2: ")]
    {
        let folder = Folder::with(&[("a.derive", text)]);
        let ran = folder.derive("handout a.derive");
        assert!(
            ran.status == 2 && ran.stderr.contains(place) && !folder.path("derive-cache").exists(),
            "{}",
            ran.stderr
        );
    }
}

#[test]
fn any_place_gets_a_tree_or_an_error() {
    let block =
        "\\begin{derive}\n--given 'a: int[]' --expect reject\na[a[0] + 1] < length(a) + true\n\\end{derive}";
    for width in ["0pt", "-3cm", "1cm", "4cm", "900cm", "NaNpt"] {
        for size in ["", "\\tiny", "\\Huge", "\\fontsize{99}{99}"] {
            let body = format!(
                "\\begin{{frame}}{}\\begin{{minipage}}{{{width}}}{size}{block}\\end{{minipage}}\\end{{frame}}",
                "Words. ".repeat(300)
            );
            let ran = Folder::with(&[("a.tex", &body)]).derive("handout a.tex");
            assert!(
                ran.status == 0 && ran.stdout.contains("\\deriveoverlay{1}"),
                "{width} {size}: {}",
                ran.stderr
            );
        }
    }
}

#[test]
fn a_picture_is_a_paragraph_of_its_own() {
    let ran =
        Folder::with(&[("a.md", &format!("Before\n{FENCED}\nAfter\n"))]).derive("handout a.md --markdown");
    assert_eq!(ran.stdout, "Before\n\n![](a-trees/1.svg \"A derivation\")\n\nAfter\n");
}

#[test]
fn a_block_in_a_definition_is_not_expanded() {
    for definition in
        [r"\newcommand{\tree}[1]{\deriveinput{#1}}", r"\newenvironment{tree}{\begin{derive}}{\end{derive}}"]
    {
        let ran = Folder::with(&[("a.tex", definition)]).derive("handout a.tex");
        assert!(ran.status == 2 && ran.stderr.contains("a.tex:1: this block gets its text from a macro"));
    }
}

#[test]
fn typst_documents_do_not_share_a_tree_of_different_programs() {
    let notes = "#import \"../derive.typ\": derive\n#show: derive\n```derive\np.plc\n```\n";
    let folder =
        Folder::with(&[("1/a.typ", notes), ("1/p.plc", "1"), ("2/a.typ", notes), ("2/p.plc", "true")]);
    assert_eq!([folder.derive("package").status, folder.derive("handout 1/a.typ").status], [0, 0]);
    let ran = folder.derive("handout 2/a.typ");
    assert!(ran.status == 2 && ran.stderr.contains("reads another file"), "{}", ran.stderr);
    assert!(!folder.read("derive-cache/typst.json").contains("p.plc"));
}
