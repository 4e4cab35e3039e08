//! Where each report goes. Students choose their names and those of their files, so no name is trusted as a path.

use std::collections::BTreeSet;

/// Bytes of one part of a report's path, and of all of it. File systems stop at 255 and 1,024.
const LONGEST_PART: usize = 200;
const LONGEST_PATH: usize = 600;
/// On Windows the first parts a path, and the second names a drive or a stream within a file.
const SEPARATORS: &[char] = if cfg!(windows) { &['\\', ':'] } else { &['\\'] };

/// A path within the output folder for each name. No two are the same, and none is the folder of another.
pub fn of_reports<'a>(names: impl Iterator<Item = &'a str>) -> Vec<String> {
    let stems: Vec<_> = names.map(confined).collect();
    let folders = stems.iter().flat_map(|stem| stem.match_indices('/').map(|(end, _)| &stem[..end]));
    let mut taken: BTreeSet<_> = folders.map(caseless).collect();

    let path = |stem: &String| {
        let stem = unused(stem, &mut taken, |stem| caseless(&format!("{stem}.html")));
        format!("reports/{stem}.html")
    };
    stems.iter().map(path).collect()
}

/// A relative path of bounded length that only leads down.
fn confined(name: &str) -> String {
    let harmless = |part: &str| {
        let part = &part[..part.floor_char_boundary(LONGEST_PART)];
        // Windows drops the blanks after `..`.
        let is_no_name = part.chars().all(|character| matches!(character, '.' | ' '));
        if is_no_name { "_".repeat(part.len().max(1)) } else { part.replace(SEPARATORS, "_") }
    };

    let mut path = name.split('/').map(harmless).collect::<Vec<_>>().join("/");
    path.truncate(path.floor_char_boundary(LONGEST_PATH));
    path
}

/// Some file systems do not tell capitals apart, nor `ς` from `σ`.
fn caseless(path: &str) -> String {
    path.to_lowercase().to_uppercase()
}

/// `wanted`, with a number after it if that is needed to make its key a new one.
pub fn unused(wanted: &str, taken: &mut BTreeSet<String>, key: fn(&str) -> String) -> String {
    let mut candidates =
        (1..).map(|number| if number == 1 { wanted.to_owned() } else { format!("{wanted} ({number})") });
    candidates.find(|candidate| taken.insert(key(candidate))).expect("there are numbers enough")
}
