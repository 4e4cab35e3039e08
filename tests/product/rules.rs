use crate::support::derive;

#[test]
fn every_system_has_a_sheet_in_every_format() {
    let listing = derive("rules").stdout;
    let systems: Vec<_> = listing.lines().skip(1).map_while(|line| line.split_whitespace().next()).collect();
    assert_eq!(systems.len(), 7);
    for system in systems {
        for format in ["", "--latex", "--typst", "--html", "--svg", "--pdf -o -"] {
            let sheet = derive(&format!("rules {system} {format}"));
            assert!(sheet.status == 0 && sheet.stdout.len() > 2000, "{system} {format}: {}", sheet.stderr);
            assert!(
                !sheet.stdout.contains("U+") || format.contains("pdf"),
                "{system} {format} lacks a glyph"
            );
        }
    }
}

#[test]
fn a_rule_comes_with_an_example_that_holds_and_one_that_fails() {
    insta::assert_snapshot!(derive("rules plc '12 If'").stdout);
}

#[test]
fn a_rule_can_be_named_as_it_can_be_typed() {
    for (line, title) in
        [("plc 12", "12 If"), ("plc 12 if", "12 If"), ("earth x-e1", "×-E₁"), ("xi index", "Index↑, Index↓")]
    {
        assert!(derive(&format!("rules {line}")).stdout.lines().next().unwrap().contains(title), "{line}");
    }
    let unknown = derive("rules xi Swich");
    assert!(unknown.status == 2 && unknown.stderr.contains("try `Switch`"));
}

#[test]
fn the_command_that_a_report_names_works() {
    for path in crate::support::examples().iter().filter(|path| path.contains("rejected")) {
        if let Some((_, rest)) = derive(path).stdout.split_once("note: `derive ") {
            assert!(derive(rest.split('`').next().unwrap()).stdout.contains("It fails here"), "{path}");
        }
    }
}
