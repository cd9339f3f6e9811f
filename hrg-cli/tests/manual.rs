//! The transcripts and pictures of the manual are what the binary prints.

#![cfg(unix)]

use std::path::{Path, PathBuf};
use std::process::Command;

/// The pages whose transcripts are run.
const PAGES: [&str; 4] = ["cli.md", "find.md", "formats.md", "recipes.md"];

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// The text blocks of a page.
fn blocks(page: &str) -> Vec<String> {
    let text = std::fs::read_to_string(root().join("docs").join(page)).unwrap();
    text.split("```text\n").skip(1).map(|rest| rest.split("```").next().unwrap().to_owned()).collect()
}

/// What a terminal shows for a command that is typed at the root of the checkout.
fn shell(command: &str) -> String {
    let script = format!("exec 2>&1; hrg() {{ \"$HRG\" \"$@\"; }}; {command}");
    let mut shell = Command::new("sh");
    shell.args(["-c", &script]).current_dir(root()).env("HRG", env!("CARGO_BIN_EXE_hrg")).env_remove("CLICOLOR_FORCE");
    String::from_utf8(shell.output().unwrap().stdout).unwrap()
}

#[test]
fn each_transcript_is_what_the_binary_prints() {
    for page in PAGES {
        let transcripts: Vec<String> = blocks(page).into_iter().filter(|block| block.starts_with("$ ")).collect();
        assert!(!transcripts.is_empty(), "{page} has no transcript");
        for transcript in transcripts {
            let commands = transcript.lines().filter_map(|line| line.strip_prefix("$ "));
            let replayed: String = commands.map(|command| format!("$ {command}\n{}", shell(command))).collect();
            assert!(replayed == transcript, "{page} says\n{transcript}\nbut the binary prints\n{replayed}");
        }
    }
}

#[test]
fn each_picture_is_what_its_command_draws() {
    let mut drawn = 0;
    for block in blocks("pictures.md") {
        let Some((command, picture)) = block.trim_end().rsplit_once(" -o ") else { continue };
        let stored = std::fs::read_to_string(root().join(picture)).unwrap();
        assert!(shell(&format!("{command} --to svg 2>/dev/null")) == stored, "draw {picture} anew:\n{block}");
        drawn += 1;
    }
    assert_eq!(drawn, std::fs::read_dir(root().join("docs/pictures")).unwrap().count());
}
