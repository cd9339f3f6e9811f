//! Counts of instructions, from callgrind on this same program.

use std::process::Command;

/// What the program spends in [`counted`] when it is run with `once` and these arguments.
pub fn count(arguments: &[&str]) -> f64 {
    let mut valgrind = Command::new("valgrind");
    valgrind.args(["--tool=callgrind", "--callgrind-out-file=/dev/null", "--toggle-collect=*callgrind::counted*"]);
    valgrind.arg(std::env::current_exe().unwrap()).arg("once").args(arguments);
    let output = valgrind.output().expect("valgrind is installed");
    let report = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{report}");
    report.lines().find_map(|line| line.split_once("Collected : ")?.1.trim().parse().ok()).expect("callgrind's total")
}

/// Runs a job that must succeed.
pub fn once(job: &mut dyn FnMut() -> bool) {
    // The allocator tidies up after the building of the graph at the next large request, which must not be counted.
    std::hint::black_box(vec![0_u8; 1 << 16]);
    assert!(counted(job));
}

#[inline(never)]
fn counted(job: &mut dyn FnMut() -> bool) -> bool {
    std::hint::black_box(job())
}
