use std::fmt::Write;
use std::path::Path;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let out = std::env::var("OUT_DIR")?;
    println!("cargo::rerun-if-changed=examples");
    std::fs::write(Path::new(&out).join("examples.rs"), examples()?)?;
    println!("cargo::rerun-if-changed=grammars");
    lalrpop::Configuration::new().set_in_dir("grammars").set_out_dir(out).process()
}

/// The table of the examples that `derive serve` offers, each by its path below its topic's folder.
fn examples() -> Result<String, Box<dyn std::error::Error>> {
    let (root, mut table) = (Path::new("examples"), String::new());
    let is_offered =
        |entry: &walkdir::DirEntry| !["handouts", "proofs"].iter().any(|own| entry.file_name() == *own);
    for entry in
        walkdir::WalkDir::new(root).min_depth(1).sort_by_file_name().into_iter().filter_entry(is_offered)
    {
        let path = entry?.into_path();
        let parts: Vec<_> =
            path.strip_prefix(root)?.iter().skip(1).map(|own| own.to_string_lossy()).collect();
        if path.is_file() {
            // A build folder may serve another checkout later, so the table holds no path of this one.
            let within = format!("/{}", path.display());
            writeln!(
                table,
                "({:?}, include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), {within:?}))),",
                parts.join("/")
            )?;
        }
    }
    Ok(format!("&[{table}]"))
}
