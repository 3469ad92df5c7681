//! The `rpfs` program.

fn main() {
    rpfs_cli::run(std::env::args_os(), None)
}
