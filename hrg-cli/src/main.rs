//! The `hrg` command line: checks grammars, parses graphs and sentences, samples and draws.

#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod address_space;
mod args;
mod commands;
mod diagnostics;
mod engine;
mod failure;
mod grammar_file;
mod graphs;
#[cfg(target_os = "linux")]
mod huge_pages;
mod input;
mod json;
mod lcfrs;
mod outcome;
mod parsed;
mod picture;
mod pipeline;
mod progress;

use std::process::ExitCode;

use clap::Parser;

use args::{Args, Command};

fn main() -> ExitCode {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    address_space::adapt();
    let result = match Args::parse().command {
        Command::Check(args) => commands::check::run(&args),
        Command::Parse(args) => commands::parse::run(args),
        Command::Find(args) => commands::find::run(args),
        Command::Sample(args) => commands::sample::run(&args),
        Command::Draw(args) => commands::draw::run(&args),
        Command::Convert(args) => commands::convert::run(args),
    };
    ExitCode::from(result.unwrap_or_else(failure::Failure::report) as u8)
}
