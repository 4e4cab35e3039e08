//! Times the whole `derive` process on generated programs: `cargo bench [-- SECTION…]`.
//!
//! Each figure is the median of several runs. Memory needs GNU time, and the yardsticks need gzip and python3.

use std::fs::File;
use std::io::{BufRead, BufReader, Write};
use std::net::{Shutdown, TcpStream};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use zip::write::SimpleFileOptions;

const DERIVE: &str = env!("CARGO_BIN_EXE_derive");
const FORMATS: [&str; 8] = ["txt", "json", "dot", "tex", "typ", "html", "svg", "pdf"];

/// Gives a program of so many lines.
type Generator = fn(usize) -> String;

fn repeated(count: usize, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect()
}

fn xi(lines: usize) -> String {
    repeated(lines / 10, |n| {
        let earlier = n.saturating_sub(1);
        format!(
            "scan{n}(row: int[], top: int): int {{
  best: int = {n}
  at: int = length(row) - 1
  while at >= 0 & best < top {{
    if row[at] > best {{
      best = row[at] * 2 + {n}
    }} else row = row + {{at}}
    at = at - 1
  }}
  return best - scan{earlier}(row, top / 2) }}\n"
        )
    })
}

fn ddlang(lines: usize) -> String {
    repeated(lines / 6, |n| {
        format!(
            "fun count{n}(row: array[1..m] of int, top: int) ret total: int
  total := {n}
  for at := 1 to m do
    if row[at] < top then total := total + 1 fi
  od
end fun\n"
        )
    })
}

fn plc(lines: usize) -> String {
    repeated(lines, |n| format!("fun step{n} (Int a) = if a < {n} then a * 2 else a - 1;\n")) + "step0(1)"
}

fn earth(lines: usize) -> String {
    "let v0 : int = 1 in\n".to_owned()
        + &repeated(lines - 1, |n| format!("let v{} : int = v{n} + {n} in\n", n + 1))
        + "v0"
}

fn lets(lines: usize) -> String {
    "let v0 = 1 in\n".to_owned()
        + &repeated(lines - 1, |n| format!("let v{} = v{n} + {n} in\n", n + 1))
        + "v0"
}

fn median(mut times: Vec<f64>) -> f64 {
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

/// The median of each of two timings, which take turns so that both meet the same load.
fn medians_in_turns(rounds: usize, round: impl Fn() -> (f64, f64)) -> (f64, f64) {
    let (first, second) = (0..rounds).map(|_| round()).unzip();
    (median(first), median(second))
}

struct Bench<'a>(&'a Path);

impl Bench<'_> {
    fn write(&self, name: &str, text: &str) {
        let path = self.0.join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }

    fn command(&self, program: &str, line: &str) -> Command {
        let mut command = Command::new(program);
        command.args(line.split(' ')).current_dir(self.0).stdout(Stdio::null());
        command
    }

    /// Milliseconds, or NaN if the program is not installed.
    fn time(&self, program: &str, line: &str, runs: usize) -> f64 {
        self.time_to_exit(0, program, line, runs)
    }

    fn time_to_exit(&self, expected_status: i32, program: &str, line: &str, runs: usize) -> f64 {
        let once = |_| {
            let start = Instant::now();
            let Ok(status) = self.command(program, line).status() else { return f64::NAN };
            assert_eq!(status.code(), Some(expected_status), "{program} {line}");
            1000.0 * start.elapsed().as_secs_f64()
        };
        median((0..runs).map(once).collect())
    }

    /// The peak in MiB, or NaN without GNU time.
    fn memory(&self, line: &str) -> f64 {
        let output = Command::new("time")
            .args(["-f", "%M", DERIVE])
            .args(line.split(' '))
            .current_dir(self.0)
            .output();
        let kibibytes =
            output.ok().and_then(|output| String::from_utf8_lossy(&output.stderr).trim().parse().ok());
        kibibytes.unwrap_or(f64::NAN) / 1024.0
    }

    fn against(&self, line: &str, yardstick: &str, its_line: &str) {
        let (own, other) =
            medians_in_turns(40, || (self.time(DERIVE, line, 1), self.time(yardstick, its_line, 1)));
        let (ratio, memory) = (own / other, self.memory(line));
        println!(
            "{line}: {own:.0} ms, {memory:.0} MiB; {ratio:.2} times `{yardstick} {its_line}` ({other:.0} ms)"
        );
    }

    fn peers(&self) {
        self.write("large.xi", &xi(60_000));
        self.against("check large.xi", "gzip", "-6 -c large.xi");
        self.write(
            "fib.plc",
            "fun rec fib (Int n) : Int = if n < 2 then n else fib(n - 1) + fib(n - 2); fib(30)",
        );
        self.write("fib.py", "def fib(n):\n    return n if n < 2 else fib(n - 1) + fib(n - 2)\nfib(30)");
        let python = if Path::new("/usr/bin/python3").exists() { "/usr/bin/python3" } else { "python3" };
        self.against("run fib.plc", python, "fib.py");
        self.write("lets.earth", &earth(1000));
        println!("lets.earth --json: {:.1} ms", self.time(DERIVE, "lets.earth --json", 15));
    }

    fn small(&self) {
        self.write("small.xi", &xi(20));
        for format in ["--latex", "--typst", "--html", "--svg", "--pdf -o -"] {
            println!("20 lines {format}: {:.1} ms", self.time(DERIVE, &format!("small.xi {format}"), 30));
        }
    }

    fn rule_files(&self) {
        self.write("stlc.rules", include_str!("../examples/rules/stlc.rules"));
        self.write("records.rules", include_str!("../examples/rules/records.rules"));
        self.write("hm.rules", include_str!("../examples/rules/hm.rules"));
        self.write("Primitives.rules", include_str!("../examples/rules/copl/Primitives.rules"));
        self.write("EvalML3.rules", include_str!("../examples/rules/copl/EvalML3.rules"));
        self.write("small.lam", &lets(20));
        println!("20 lines --latex: {:.1} ms", self.time(DERIVE, "small.lam --latex", 31));
        self.write(
            "fib.txt",
            "let rec fib = fun n -> if n < 2 then n else fib (n - 1) + fib (n - 2) in fib 25",
        );
        println!("fib 25 --json: {:.1} ms", self.time(DERIVE, "fib.txt --system EvalML3.rules --json", 31));
        let schemes = |count| {
            "let f0 = fun x -> x in\n".to_owned()
                + &repeated(count - 1, |n| format!("let f{} = fun x -> f{n} x in\n", n + 1))
                + "f0"
        };
        let fields = |count| format!("{{{}last = 0}}", repeated(count - 1, |n| format!("f{n} = {n}, ")));
        let programs: [(&str, &str, Generator); 3] =
            [("nested lets", "lam", lets), ("polymorphic lets", "ml", schemes), ("fields", "rec", fields)];
        for (title, extension, generate) in programs {
            let [small, large] = [1000, 10_000].map(|count| {
                self.write(&format!("{count}.{extension}"), &generate(count));
                format!("{count}.{extension} --json")
            });
            let (small, large) =
                medians_in_turns(15, || (self.time(DERIVE, &small, 3), self.time(DERIVE, &large, 1)));
            println!("1,000 {title} --json: {small:.1} ms; ×{:.1} for 10,000", large / small);
        }
    }

    fn proofs(&self) {
        self.write("Primitives.rules", include_str!("../examples/rules/copl/Primitives.rules"));
        self.write("EvalML3.rules", include_str!("../examples/rules/copl/EvalML3.rules"));
        self.write(
            "fib.txt",
            "let rec fib = fun n -> if n < 2 then n else fib (n - 1) + fib (n - 2) in fib 17",
        );
        self.time(DERIVE, "fib.txt --system EvalML3.rules --plain -o fib.proof", 1);
        self.against("verify fib.proof --system EvalML3.rules", "gzip", "-6 -c fib.proof");
        self.against("fib.txt --system EvalML3.rules --proof --plain", "gzip", "-6 -c fib.proof");
        self.write("long.xi", &xi(2000));
        self.time(DERIVE, "long.xi -o long.proof", 1);
        println!("verify 2,000 lines of Xi: {:.0} ms", self.time(DERIVE, "verify long.proof long.xi", 5));
    }

    /// Answers in which no line is a step.
    fn malformed(&self) {
        self.write("stlc.rules", include_str!("../examples/rules/stlc.rules"));
        let answers = [
            ("without `by`", "xi", "|- NUMBER ^ int (Int)\n"),
            ("with bars", "xi", "--- Int\n|- NUMBER : int\n"),
            ("of prose", "stlc.rules", "So the term number NUMBER has a type, as above.\n"),
        ];
        for (title, system, line) in answers {
            let [small, large] = [300, 3000].map(|count| {
                self.write(
                    &format!("{count}.proof"),
                    &repeated(count, |n| line.replace("NUMBER", &n.to_string())),
                );
                format!("verify {count}.proof --system {system} -e 1")
            });
            let time = |command| self.time_to_exit(1, DERIVE, command, 1);
            let (small, large) = medians_in_turns(15, || (time(&small), time(&large)));
            println!("300 steps {title}: {small:.0} ms; ×{:.1} for 3,000", large / small);
        }
    }

    fn grading(&self) {
        let mut archive = zip::ZipWriter::new(File::create(self.0.join("class.zip")).unwrap());
        for student in 0..1000 {
            let program = xi(40);
            let program = if student % 2 == 0 {
                program
            } else {
                program.replacen("at - 1", "at > 1", 1 + student % 3)
            };
            archive
                .start_file(format!("student_{student}_{student}_scan.xi"), SimpleFileOptions::default())
                .unwrap();
            archive.write_all(program.as_bytes()).unwrap();
        }
        archive.finish().unwrap();
        let time = self.time(DERIVE, "grade class.zip --require scan.xi", 5);
        println!("grade a ZIP file of 1,000 submissions of 40 lines, half rejected: {time:.0} ms");
    }

    /// From the request that a keystroke sends to the end of its answer.
    fn live(&self) {
        let mut server = self.command(DERIVE, "serve").stdout(Stdio::piped()).spawn().unwrap();
        let line = BufReader::new(server.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let address = line.trim_start_matches("http://").trim_end_matches('/');
        let order = serde_json::json!({
            "client": "", "turn": 0, "system": "xi", "program": { "name": "small.xi", "text": xi(20) },
            "mode": "typing", "brief": false, "options": "", "format": "latex",
        })
        .to_string();
        let request = format!(
            "POST /view HTTP/1.1\r\nhost: {address}\r\nconnection: close\r\ncontent-type: application/json\r\n\
             content-length: {}\r\n\r\n{order}",
            order.len()
        );
        let once = |_| {
            let (start, mut stream) = (Instant::now(), TcpStream::connect(address).unwrap());
            stream.write_all(request.as_bytes()).unwrap();
            stream.shutdown(Shutdown::Write).unwrap();
            assert!(std::io::read_to_string(stream).unwrap().contains("accepted"));
            1000.0 * start.elapsed().as_secs_f64()
        };
        println!("the view of 20 lines: {:.1} ms", median((0..51).map(once).collect()));
        server.kill().and_then(|()| server.wait()).unwrap();
    }

    fn growth(&self) {
        let compare = |title: String, line: &dyn Fn(&str) -> String, extension: &str| {
            let [small, large] = ["small", "large"].map(|size| line(&format!("{size}.{extension}")));
            // Ten small runs count as one, since a short run is likelier to meet a quiet moment.
            let tenth = || (0..10).map(|_| self.time(DERIVE, &small, 1)).sum::<f64>() / 10.0;
            let (time, small_time) = medians_in_turns(3, || (self.time(DERIVE, &large, 1), tenth()));
            let memory = self.memory(&large);
            let growth = (time / small_time, memory / self.memory(&small));
            println!(
                "{title}: {time:.0} ms, {memory:.0} MiB; ×{:.1} the time and ×{:.1} the memory of a tenth",
                growth.0, growth.1
            );
        };
        let languages: [(&str, Generator); 4] = [("xi", xi), ("ddl", ddlang), ("plc", plc), ("earth", earth)];
        for (extension, generate) in languages {
            let write = |lines| {
                [("small", lines / 10), ("large", lines)]
                    .map(|(size, lines)| self.write(&format!("{size}.{extension}"), &generate(lines)))
            };
            write(40_000);
            compare(
                format!("check 40,000 lines of .{extension}"),
                &|file| format!("check {file}"),
                extension,
            );
            write(4000);
            for format in FORMATS {
                compare(
                    format!("  4,000 lines to .{format}"),
                    &|file| format!("{file} -o result.{format}"),
                    extension,
                );
            }
        }
    }
}

fn main() {
    let folder = tempfile::tempdir().unwrap();
    let bench = Bench(folder.path());
    let wanted: Vec<_> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let sections: [(&str, &dyn Fn()); 8] = [
        ("peers", &|| bench.peers()),
        ("small", &|| bench.small()),
        ("rules", &|| bench.rule_files()),
        ("proofs", &|| bench.proofs()),
        ("malformed", &|| bench.malformed()),
        ("grading", &|| bench.grading()),
        ("live", &|| bench.live()),
        ("growth", &|| bench.growth()),
    ];
    for (name, section) in
        sections.iter().filter(|section| wanted.is_empty() || wanted.iter().any(|name| name == section.0))
    {
        println!("== {name}");
        section();
    }
}
