fn main() -> std::process::ExitCode {
    angiomap::run(std::env::args_os())
}
