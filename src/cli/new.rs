//! `derive new`: a rule file to start from.

use std::path::Path;

use super::Status;
use super::output::{print, write_file};
use super::systems::is_rule_file;
use crate::rulefile::STARTER;

pub fn new(name: &Path) -> Status {
    let path = if is_rule_file(name) { name.to_owned() } else { name.with_added_extension("rules") };
    let is_fit =
        |stem: &&str| !stem.is_empty() && stem.chars().all(|own| own.is_alphanumeric() || "-_".contains(own));
    let stem = path.file_stem().and_then(|stem| stem.to_str()).filter(is_fit);
    let stem = stem.ok_or("the name of a system has only letters, digits, `-` and `_`")?;
    if path.symlink_metadata().is_ok() {
        return Err(format!("{} exists already, and is kept", path.display()));
    }
    write_file(&path, STARTER.replace("NAME", stem).as_bytes())?;
    print(format!("{}\n", path.display())).map(|()| 0)
}
