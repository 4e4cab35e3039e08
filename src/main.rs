fn main() -> std::process::ExitCode {
    derive::main()
}
