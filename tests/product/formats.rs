use crate::support::{Folder, derive, examples};

const HOSTILE: &str = "// </script><b>\\input{x} #panic() ``` ]]> 漢字\nf(): int[] { return \"</script> \\\\input{x} #panic() ``` ]]> Привет\" + 1 }";
const HOSTILE_NAME: &str = "<i>#panic() $x$ &%.xi";

#[test]
fn every_format_serves_every_example_and_repeats_itself() {
    for path in examples() {
        for format in ["--latex", "--typst", "--html", "--svg", "--dot", "--pdf -o -"] {
            let line = format!("{path} {format}");
            let first = derive(&line);
            assert!(
                first.status == i32::from(path.contains("rejected")) && !first.stdout.is_empty(),
                "{line}: {}",
                first.stderr
            );
            assert!(first.stdout == derive(&line).stdout, "{line}");
        }
    }
}

#[test]
fn text_stays_text() {
    let folder = Folder::with(&[(HOSTILE_NAME, HOSTILE)]);
    let output = |format: &str| folder.derive(&format!("'{HOSTILE_NAME}' {format}")).stdout;
    let html = output("--html");
    assert!(html.matches("</script>").count() == 1 && !html.contains("<i>#") && html.contains("漢字"));
    let latex = output("--latex");
    assert!(latex.is_ascii() && !latex.contains(r"\input") && latex.contains("U+6F22"));
    let svg = output("--svg");
    let svg = roxmltree::Document::parse(&svg).unwrap();
    let text: String = svg
        .descendants()
        .filter_map(|node| node.text().filter(|_| node.is_text()))
        .collect::<String>()
        .replace('\n', "");
    assert!(text.contains("</script><b>\\input{x} #panic() ``` ]]> <U+6F22><U+5B57>"), "{text}");
    let typst = typst_syntax::parse(&output("--typst"));
    let mut pending = vec![&typst];
    while let Some(node) = pending.pop() {
        assert!(!node.leaf_text().contains("panic") || node.kind() == typst_syntax::SyntaxKind::Str);
        pending.extend(node.children());
    }
}

#[test]
fn a_pdf_goes_to_the_output_folder_and_links_its_pieces() {
    let folder = Folder::with(&[("gcd.xi", include_str!("../../examples/xi/gcd.xi"))]);
    assert_eq!(folder.derive("gcd.xi --pdf").stdout.replace('\\', "/"), "out/gcd.pdf\n");
    let pdf = String::from_utf8_lossy(&std::fs::read(folder.path("out/gcd.pdf")).unwrap()).into_owned();
    assert!(pdf.starts_with("%PDF") && pdf.contains("/Link") && pdf.contains("/FontFile"));
}

#[test]
fn templates_can_be_copied_out_and_replaced() {
    let folder = Folder::with(&[("own/svg/row.svg", "<!-- bar -->")]);
    assert!(folder.derive("templates own").stdout.contains("kept 1"));
    assert!(folder.derive("-e 1 --svg --templates own").stdout.contains("<!-- bar -->"));
    assert_eq!(folder.derive("-e 1 --html --templates own").stdout, folder.derive("-e 1 --html").stdout);
}

#[test]
fn a_broken_template_is_reported_with_its_file_and_line() {
    let cases = [
        ("latex/document.tex", "fine\n{% if %}", "--latex"),
        ("html/style.css", "fine\n{{ no_such.variable }}", "--html"),
        ("typst/document.typ", "{{ title }}\n#let broken = (1,", "--typst"),
    ];
    for (name, text, format) in cases {
        let folder = Folder::with(&[(&format!("own/{name}"), text)]);
        let ran = folder.derive(&format!("-e 1 {format} --templates own -o result"));
        assert!(ran.status == 2 && ran.stderr.contains(&format!("{name}:2:")), "{}", ran.stderr);
        assert!(!folder.path("result").exists());
    }
}

#[test]
fn no_answer_hides_in_an_exercise() {
    let given = "--system earth -e 'let half(x) = i2r(x) /. 2. in half(3)'";
    for format in ["", "--latex", "--typst", "--html", "--svg"] {
        let count = |options: &str, word: &str| {
            let page = derive(&format!("{given} {format} {options}")).stdout;
            page.matches(word).count()
                - derive(&format!("--system earth -e '()' {format}")).stdout.matches(word).count()
        };
        for (blanks, words) in [("rules", &["FunDec", "BinOp", "App", "Let"][..]), ("types", &["real"])] {
            let blanked = |seed| {
                words.iter().any(|word| count(&format!("--exercise {blanks} --seed {seed}"), word) == 0)
            };
            assert!((0..4).any(blanked), "{format} {blanks}");
            assert!(words.iter().all(|word| count(&format!("--exercise {blanks} --key"), word) > 0));
        }
    }
}

#[test]
fn a_seed_picks_other_blanks() {
    let sheet = |seed: u8| derive(&format!("examples/xi/gcd.xi --exercise subtrees --seed {seed}")).stdout;
    assert!(sheet(1) == sheet(1) && (2..6).any(|seed| sheet(seed) != sheet(1)));
}
