fn main() -> std::process::ExitCode {
    lamket::command_line()
}
