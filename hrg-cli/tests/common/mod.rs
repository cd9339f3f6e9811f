//! Runs the binary as a user would.

#![allow(dead_code, reason = "each test file uses a part")]

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// What a run of `hrg` left behind.
#[derive(Debug, PartialEq, Eq)]
pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Run {
    /// Each line of standard output as JSON.
    pub fn json(&self) -> Vec<serde_json::Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap_or_else(|e| panic!("{e}: {line}"))).collect()
    }

    /// Standard output of a run that must have succeeded.
    #[track_caller]
    pub fn success(self) -> String {
        assert_eq!(self.code, 0, "{self:#?}");
        self.out
    }

    /// Asserts the exit status, and that standard error has these words.
    #[track_caller]
    pub fn fails(&self, code: i32, words: &str) {
        assert!(self.code == code && self.err.contains(words), "expected {code} and `{words}`: {self:#?}");
    }
}

/// The binary with all three streams piped.
pub fn command(args: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_hrg"));
    command.args(args).env_remove("CLICOLOR_FORCE").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

/// Runs `hrg` with these arguments and this standard input.
pub fn hrg(args: &[&str], stdin: impl AsRef<[u8]>) -> Run {
    let mut child = command(args).spawn().unwrap();
    let mut pipe = child.stdin.take().unwrap();
    let input = stdin.as_ref().to_vec();
    // The binary need not read all of it.
    let writer = std::thread::spawn(move || drop(pipe.write_all(&input)));
    let output = child.wait_with_output().unwrap();
    writer.join().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { code: output.status.code().expect("ended by a signal"), out: text(output.stdout), err: text(output.stderr) }
}

/// Writes a file, whose name no other test uses, and returns its path.
pub fn scratch(name: &str, content: impl AsRef<[u8]>) -> String {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(&path, content).unwrap();
    path.to_str().unwrap().to_owned()
}

/// The path of a file in `grammars/`.
pub fn corpus(name: &str) -> String {
    format!("{}/../grammars/{name}", env!("CARGO_MANIFEST_DIR"))
}

/// The path of a file of other people's data, in the folder that `HRG_DATA` names.
pub fn data(name: &str) -> String {
    let folder = std::env::var_os("HRG_DATA").expect("HRG_DATA names the folder of other people's data");
    PathBuf::from(folder).join(name).to_str().unwrap().to_owned()
}

/// The bytes compressed with gzip.
pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// Asserts the graph text that an input is read as.
#[track_caller]
pub fn converts(input: impl AsRef<[u8]>, expected: &str) {
    let shown = String::from_utf8_lossy(input.as_ref());
    assert_eq!(hrg(&["convert", "-"], &input).success().trim_end(), expected, "{shown}");
}

/// Asserts that an input has one error, which begins with this place and cause, and what is read all the same.
#[track_caller]
pub fn refuses(input: impl AsRef<[u8]>, error: &str, others: &str) {
    let run = hrg(&["convert", "-"], input);
    run.fails(2, &format!("error: <stdin>:{error}"));
    assert_eq!((run.out.trim_end(), run.err.lines().count()), (others, 1), "{run:#?}");
}

/// The `name` and `line` of each graph of an input.
pub fn names(input: &str, options: &[&str]) -> Vec<String> {
    let results = hrg(&[&["parse", &corpus("trees.hrg"), "-", "--json"], options].concat(), input).json();
    results.iter().map(|result| format!("{}:{}", result["name"].as_str().unwrap_or("-"), result["line"])).collect()
}

/// Unpacks an archive of other people's data into a new folder, and lists its files with this ending.
pub fn unpacked(archive: &str, folder: &str, ending: &str) -> Vec<String> {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(folder);
    std::fs::create_dir_all(&folder).unwrap();
    let tar = Command::new("tar").args(["-xf", &data(archive), "-C"]).arg(&folder).output().unwrap();
    assert!(tar.status.success(), "{tar:?}");
    let mut files = Vec::new();
    let mut folders = vec![folder];
    while let Some(folder) = folders.pop() {
        for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            if path.is_dir() { folders.push(path) } else { files.push(path.to_str().unwrap().to_owned()) }
        }
    }
    files.retain(|file| file.ends_with(ending));
    files.sort();
    files
}

/// The arguments and then the files.
pub fn with_files<'a>(args: &[&'a str], files: &'a [String]) -> Vec<&'a str> {
    args.iter().copied().chain(files.iter().map(String::as_str)).collect()
}

/// Whether each graph of a text is accepted. None may be malformed or undecided.
#[track_caller]
pub fn verdicts(args: &[&str], input: &str) -> Vec<bool> {
    let run = hrg(&[&["parse", "--json", "--brief"], args, &["-"]].concat(), input);
    assert!(run.code < 2 && !run.err.contains("warning"), "{run:#?}");
    run.json().iter().map(|result| result["accepted"] == true).collect()
}
