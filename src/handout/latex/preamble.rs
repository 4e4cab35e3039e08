//! Where the packages and macros of an expansion go.

use std::ops::Range;

use super::Scan;

/// Maths fonts bring symbols of their own, and amssymb would clash with them.
const SYMBOLS_IF_MISSING: &str =
    r"\ifdefined\varnothing\else\ifdefined\setmathfont\else\usepackage{amssymb}\fi\fi";

fn package_of(line: &str) -> Option<&str> {
    line.strip_prefix(r"\usepackage{")?.strip_suffix('}')
}

impl Scan {
    fn lacks(&self, line: &&str) -> bool {
        package_of(line).is_none_or(|wanted| !self.packages.iter().any(|package| package == wanted))
    }

    /// The packages of these lines that the document does not load.
    pub fn missing<'a>(&self, packages: &'a str) -> Vec<&'a str> {
        packages.lines().filter(|line| self.lacks(line)).filter_map(package_of).collect()
    }

    /// What to insert into a file, in order, so that its blocks and those of its parts have all that they need.
    pub fn additions(&self, file: usize, packages: &str, macros: &str) -> Vec<(Range<usize>, String)> {
        let lines = packages.lines().filter(|line| self.lacks(line));
        let loading =
            |line| [if package_of(line) == Some("amssymb") { SYMBOLS_IF_MISSING } else { line }, "\n"];
        let loads: String = lines.clone().flat_map(loading).collect();
        let macros_at = self.project.files[file].macros_at;
        let at_own_place =
            |text: String| (macros_at..macros_at, if macros_at == 0 { text } else { format!("%\n{text}") });
        match self.body.filter(|_| file == 0) {
            Some((0, start)) if self.is_whole() => vec![(start..start, loads + macros)],
            Some((0, start)) => vec![(start..start, loads), at_own_place(macros.to_owned())],
            // The preamble ends in another file, which may be shared with other documents.
            Some(_) => vec![
                (0..0, format!("\\AddToHook{{begindocument/before}}{{%\n{loads}}}\n")),
                at_own_place(macros.to_owned()),
            ],
            None => {
                let mark =
                    |line: &str| if line.starts_with(r"\usepackage") { "% The preamble needs " } else { "" };
                vec![at_own_place(lines.flat_map(|line| [mark(line), line, "\n"]).chain([macros]).collect())]
            }
        }
    }
}
