//! The few helpers that every test goes through.

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout)
            .unwrap_or_else(|_| panic!("no JSON in: {}{}", self.stdout, self.stderr))
    }
}

pub fn project() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub fn command(folder: &Path, line: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_derive"));
    command
        .args(shlex::split(line).unwrap())
        .current_dir(folder)
        .env_remove("COLUMNS")
        .env_remove("XI_ADVANCE_INFER");
    command
}

pub fn run(command: &mut Command) -> Run {
    let output = command.output().unwrap();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Run {
        status: output.status.code().expect("no signal"),
        stdout: text(&output.stdout),
        stderr: text(&output.stderr),
    }
}

/// Runs `derive` in the project's folder.
pub fn derive(line: &str) -> Run {
    run(&mut command(project(), line))
}

/// A temporary folder to run `derive` in.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn derive(&self, line: &str) -> Run {
        run(&mut command(self.0.path(), line))
    }
}

/// The programs of the built-in languages under `examples/`, as paths from the project's folder.
pub fn examples() -> Vec<String> {
    let files =
        walkdir::WalkDir::new(project().join("examples")).sort_by_file_name().into_iter().map(Result::unwrap);
    let paths = files
        .filter(|entry| entry.path().is_file())
        .map(|entry| entry.path().strip_prefix(project()).unwrap().to_owned());
    paths
        .filter(|path| {
            ["handouts", "proofs", "rules"]
                .iter()
                .all(|own| !path.starts_with(Path::new("examples").join(own)))
        })
        .map(|path| path.to_str().unwrap().replace('\\', "/"))
        .collect()
}

/// Checks each line of a table. `program ⟹ Rule: words` expects exactly that error, and ` | ` joins several.
/// The rule of a syntax error is `syntax`, and a warning's starts with `~`. A line without `⟹` is accepted.
#[track_caller]
pub fn check(system: &str, table: &str) {
    let mut wrong = Vec::new();
    for line in table.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let (program, expected) = line.split_once('⟹').unwrap_or((line, ""));
        let checked = derive::check(system, "test", &program.replace('⏎', "\n")).unwrap();
        let answer: Value = serde_json::from_str(&checked.json()).unwrap();
        let found = answer["diagnostics"].as_array().unwrap().iter().map(|diagnostic| {
            let mark = if diagnostic["severity"] == "warning" { "~" } else { "" };
            let (rule, message) =
                (diagnostic["rule"].as_str().unwrap_or("syntax"), diagnostic["message"].as_str().unwrap());
            (format!("{mark}{rule}"), format!("{message} {}", diagnostic["help"]))
        });
        let found: Vec<_> = found.collect();
        let expected: Vec<_> =
            expected.split(" | ").filter_map(|error| error.trim().split_once(": ")).collect();
        let agrees = |(found, expected): (&(String, String), &(&str, &str))| {
            found.0 == expected.0 && found.1.contains(expected.1)
        };
        if found.len() != expected.len() || !found.iter().zip(&expected).all(agrees) {
            wrong.push(format!("{line}\n    found {found:?}"));
        }
    }
    assert!(wrong.is_empty(), "under {system}:\n{}", wrong.join("\n"));
}

/// Runs each line of a table. `program ⟹ text` expects that text, with `⏎` for line ends, in what is printed.
/// The recorded evaluation must come to the same.
#[track_caller]
pub fn evaluate(system: &str, table: &str) {
    for line in table.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let (program, expected) = line.split_once('⟹').unwrap();
        let phrase = format!("--system {system} -e {}", shlex::try_quote(program).unwrap());
        let ran = derive(&format!("run {phrase}"));
        let (printed, expected) = (ran.stdout.replace('\n', "⏎"), expected.trim());
        match expected.strip_prefix("error: ") {
            Some(error) => {
                assert!(ran.status == 1 && ran.stderr.contains(error), "{line}\n{printed}{}", ran.stderr)
            }
            None => assert_eq!(printed, format!("{expected}⏎"), "{line}\n{}", ran.stderr),
        }
        let [plain, recorded] =
            ["run --json", "--eval --json --depth 0"].map(|way| derive(&format!("{way} {phrase}")).json());
        for field in ["verdict", "value", "output", "diagnostics"] {
            assert_eq!(plain[field], recorded[field], "{line}");
        }
    }
}
