//! The `oblate` command.

fn main() -> std::process::ExitCode {
    oblate::cli::main(std::env::args_os()).into()
}
