//! `derive package`: the files with which a LaTeX or Typst document compiles as it is.

use std::fs;
use std::path::Path;

use super::output::{print, write_file};
use super::{Status, templates};
use crate::handout::cache::{self, checksum};

/// Each file, and what starts a comment in it.
const FILES: [(&str, &str); 3] = [("derive.sty", "%"), ("derive.typ", "//"), ("latexmkrc", "#")];
const SEAL: &str = "Written by `derive package`, which replaces it unless you change it:";

pub fn package(folder: &Path, own_templates: Option<&Path>) -> Status {
    let (templates, mut report) = (templates::load(own_templates)?, String::new());
    for (name, comment) in FILES {
        let body = templates.render(&format!("package/{name}"), minijinja::context! {})?;
        // latexmk reads only one of its two files.
        let hidden = Some(folder.join(".latexmkrc")).filter(|path| name == "latexmkrc" && path.exists());
        let path = hidden.unwrap_or_else(|| folder.join(name));
        let old = path.exists().then(|| fs::read_to_string(&path).unwrap_or_default().replace('\r', ""));
        report += &match old.filter(|old| !is_sealed(old)) {
            None => {
                write_file(
                    &path,
                    format!("{comment} {SEAL} {}\n{body}", checksum(body.as_bytes())).as_bytes(),
                )?;
                format!("wrote {}\n", path.display())
            }
            Some(old) if name == "latexmkrc" && !old.contains("derive_trees") => {
                format!("kept {}, which is yours; add these lines to it:\n\n{body}\n", path.display())
            }
            Some(_) => {
                format!("kept {}, which you have changed; remove it to get this release's\n", path.display())
            }
        };
    }
    let index = folder.join(cache::FOLDER).join(cache::TYPST_INDEX);
    if !index.exists() {
        write_file(&index, cache::typst_index(std::iter::empty()).as_bytes())?;
    }
    report += "\nLaTeX: add \\usepackage{derive}, and run `latexmk -pdf`.\n\
               Typst: add `#import \"derive.typ\": derive` and `#show: derive`, and run `derive handout` on the document.\n";
    print(report).map(|()| 0)
}

/// Whether the checksum on the first line is still that of the rest.
fn is_sealed(text: &str) -> bool {
    text.split_once('\n')
        .is_some_and(|(first, rest)| first.ends_with(&format!("{SEAL} {}", checksum(rest.as_bytes()))))
}
