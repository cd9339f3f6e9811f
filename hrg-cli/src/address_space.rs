//! Keeps threads quick under `ulimit -v`, which cluster schedulers set.
//!
//! glibc reserves 64 MiB of addresses for each thread that allocates. Where the cap forbids that, it makes system
//! calls for every single allocation, and parsing is a hundred times slower. The number of these reservations can be
//! set only in the environment, before the program starts.

use std::env;
use std::os::unix::process::CommandExt;
use std::process::Command;

const SETTING: &str = "MALLOC_ARENA_MAX";

/// One further reservation is allowed for each so many bytes of the cap.
const BYTES_PER_ARENA: u64 = 1 << 30;

/// Under a cap, starts the program again with no more reservations than fit easily. If that fails, it goes on as it is.
pub fn adapt() {
    if let (Some(cap), None, Ok(program)) = (cap(), env::var_os(SETTING), env::current_exe()) {
        let _ = Command::new(program)
            .args(env::args_os().skip(1))
            .env(SETTING, (1 + cap / BYTES_PER_ARENA).to_string())
            .exec();
    }
}

/// The cap in bytes, if there is one.
fn cap() -> Option<u64> {
    let limits = std::fs::read_to_string("/proc/self/limits").ok()?;
    limits.lines().find_map(|line| line.strip_prefix("Max address space"))?.split_whitespace().next()?.parse().ok()
}
