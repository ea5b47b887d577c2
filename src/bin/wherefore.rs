//! The command line.

fn main() -> std::process::ExitCode {
    wherefore::cli::main()
}
