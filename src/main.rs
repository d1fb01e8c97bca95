fn main() -> std::process::ExitCode {
    forth65::cli::main()
}
