//! The `lrugen` command.

fn main() -> std::process::ExitCode {
    lrugen::run_command_line()
}
