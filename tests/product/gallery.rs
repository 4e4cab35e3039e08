use crate::support::{command, project};

const GALLERY: [(&str, &str); 11] = [
    ("index.svg", "-e 'a[i] + 1' --given 'a: int[], i: int' --against int --brief"),
    ("gcd.pdf", "examples/xi/gcd.xi"),
    ("gcd.tex", "examples/xi/gcd.xi"),
    ("rejected-bonus.html", "examples/xi/rejected-bonus.xi"),
    ("rejected-branches.svg", "examples/earth/rejected-branches.earth --at 2"),
    ("list.svg", "examples/ddlang/list.ddl --def cell"),
    ("scope.svg", "examples/earth/scope.earth --eval"),
    ("factorial.html", "examples/plc/factorial.plc --eval"),
    ("power-exercise.typ", "examples/earth/power.earth --exercise types"),
    ("own-rules.svg", "--system examples/rules/stlc.rules -e '(fun x : int => x) 1'"),
    ("plc-rules.pdf", "rules plc"),
];

#[test]
fn the_gallery_is_current() {
    let (gallery, fresh) = (project().join("out/gallery"), tempfile::tempdir().unwrap());
    let updates = std::env::var("INSTA_UPDATE").is_ok_and(|value| value == "always");
    for (name, line) in GALLERY {
        let target = if updates { gallery.join(name) } else { fresh.path().join(name) };
        command(project(), line).arg("-o").arg(&target).output().unwrap();
        let is_current = std::fs::read(target).unwrap() == std::fs::read(gallery.join(name)).unwrap();
        assert!(is_current, "{name} is out of date: run `INSTA_UPDATE=always cargo test`, and look at it");
    }
    assert_eq!(std::fs::read_dir(gallery).unwrap().count(), GALLERY.len());
}
