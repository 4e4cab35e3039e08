#![allow(dead_code)]
mod derivation;
mod languages;
mod limits;
mod source;
mod text;
pub fn main() -> std::process::ExitCode {
    std::process::ExitCode::SUCCESS
}
