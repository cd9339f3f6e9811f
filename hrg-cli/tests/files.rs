//! Files as people save them, and streams of many graphs.

mod common;

use std::io::{BufRead, BufReader, Read, Write};

use common::{command, corpus, data, gzip, hrg, scratch};

/// The ways in which one text gets saved.
fn variants(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let little = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    let big = |text: &str| text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<u8>>();
    let (front, back) = text.as_bytes().split_at(text.len() / 2);
    vec![
        ("mark and CRLF", marked.clone().into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no final newline", text.trim_end().into()),
        ("blank lines at the end", format!("{text}\n \t\n").into()),
        ("UTF-16LE", little(&marked)),
        ("UTF-16BE", big(&marked)),
        ("UTF-16LE, no mark", little(text)),
        ("UTF-16BE, no mark", big(text)),
        ("gzip", gzip(text.as_bytes())),
        ("gzip in two members", [gzip(front), gzip(back)].concat()),
        ("gzip of UTF-16", gzip(&little(&marked))),
    ]
}

const SAMPLES: [&str; 4] = [
    "// one\ne(é, 𝔸)\n  e(é, c);\n\ne(a, b);\ne(a b);\n",
    "// one\ndigraph {\n é -> 𝔸\n é -> c }\n\ndigraph { a -> b }\ndigraph { a -> }\n",
    "# one\n(é :e (𝔸)\n   :e (c))\n\n(a :e (b))\n(a b)\n",
    "# one\n(é. :e 𝔸. :e c.)\n\n(a. :e b.)\n(a. :e b.))\n",
];

#[test]
fn every_way_of_saving_an_input_gives_the_same_result() {
    let args = ["parse", &corpus("trees.hrg"), "-", "--json"];
    for sample in SAMPLES {
        let clean = hrg(&args, sample);
        clean.fails(2, "3 graphs: 2 accepted, 0 rejected, 1 malformed");
        assert!(clean.out.contains(r#""nodes":["é","𝔸"]"#), "{clean:#?}");
        for (name, bytes) in variants(sample) {
            assert_eq!(hrg(&args, bytes), clean, "{name}");
        }
        let joined = hrg(&args, format!("\u{feff}{sample}\u{feff}{sample}"));
        joined.fails(2, "6 graphs: 4 accepted, 0 rejected, 2 malformed");
    }
}

#[test]
fn every_way_of_saving_a_grammar_gives_the_same_result() {
    for grammar in
        ["// é\ngrammar g;\nZ() -> a(x) T(x);\nT(x) -> () | ();\n", "# é\nS -> (. :T$ .);\nT -> (. :a .*);\n"]
    {
        let clean = hrg(&["check", "-"], grammar);
        assert!(clean.out.contains("general: yes"), "{clean:#?}");
        for (name, bytes) in variants(grammar) {
            assert_eq!(hrg(&["check", "-"], bytes), clean, "{name}");
        }
    }
}

#[test]
fn what_cannot_be_decoded_is_named() {
    let latin = b"e(a, b);\ne(caf\xE9, b);\ne(c, d);";
    let run = hrg(&["convert", "-"], latin);
    run.fails(2, "<stdin>:2:6: byte 0xE9 is not UTF-8");
    assert_eq!(run.out, "e(a, b);\ne(c, d);\n");
    assert!(hrg(&["convert", "-", "--encoding", "latin-1"], latin).success().contains("e(café, b)"));
    hrg(&["check", "-"], b"// \xE9\ngrammar g;").fails(2, "<stdin>:1:4: byte 0xE9");

    let half_a_pair = [0xFEFF, 0x61, 0xD800, 0x3B, 0x62].map(u16::to_le_bytes).concat();
    let run = hrg(&["convert", "-"], half_a_pair);
    run.fails(2, "1:2: these bytes are not valid");
    assert_eq!(run.out, "b;\n");
    let packed = gzip("e(a, b);".repeat(100).as_bytes());
    hrg(&["convert", "-"], &packed[..packed.len() - 5]).fails(2, "gzip data is damaged or cut short");
    hrg(&["convert", "-"], b"\xFF\xFE\0\0a\0\0\0").fails(2, "UTF-32");
    hrg(&["convert", "-"], b"PK\x03\x04").fails(2, "zip archive");
    hrg(&["convert", "-"], [0; 100]).fails(2, "binary data");
}

/// Graph `n` is a star whose size varies widely, or every seventh a loop, or every hundredth malformed.
fn many_graphs(count: usize) -> String {
    let graph = |n: usize| match n {
        _ if n % 100 == 99 => "e(a b);\n".to_owned(),
        _ if n % 7 == 6 => format!("e(g{n}, g{n});\n"),
        _ => {
            (0..=if n % 50 == 1 { 300 } else { n % 3 }).map(|leaf| format!("e(g{n}, {leaf}) ")).collect::<String>()
                + ";\n"
        }
    };
    (0..count).map(graph).collect()
}

#[test]
fn results_come_in_input_order_on_any_number_of_threads() {
    let input = scratch("many.graphs", many_graphs(2000));
    let run = |jobs| hrg(&["parse", &corpus("trees.hrg"), &input, "--json", "--jobs", jobs], "");
    let serial = run("1");
    for (n, result) in serial.json().iter().enumerate() {
        assert_eq!(result["line"], n + 1);
        assert_eq!(result["accepted"], n % 100 != 99 && n % 7 != 6, "{result}");
        assert_eq!(result["error"]["kind"] == "malformed", n % 100 == 99);
    }
    serial.fails(2, "\n2000 graphs: 1697 accepted, 283 rejected, 20 malformed\n");
    assert_eq!(run("5"), serial);
}

#[test]
fn a_pipe_gets_each_answer_before_it_sends_the_next_graph() {
    for graph in ["e(a, b);\n", "digraph { a -> b }\n", "(a :e (b))\n", "(a. :e b.)\n"] {
        let mut child = command(&["parse", &corpus("trees.hrg"), "-", "--brief"]).spawn().unwrap();
        let mut input = child.stdin.take().unwrap();
        let mut output = BufReader::new(child.stdout.take().unwrap()).lines();
        for line in 1..4 {
            input.write_all(graph.as_bytes()).unwrap();
            assert_eq!(output.next().unwrap().unwrap(), format!("<stdin>:{line}: accepted"));
        }
        drop(input);
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let grammar = corpus("trees.hrg");
    let input = scratch("long.graphs", "e(a, b);\n".repeat(100_000));
    let calls: [&[&str]; 3] =
        [&["parse", &grammar, &input], &["convert", &input], &["sample", &grammar, "--edges=9", "--graphs=1000000000"]];
    for args in calls {
        let mut child = command(args).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]), "{args:?}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_stream_larger_than_the_memory_is_parsed() {
    let line = format!("e(a, b); // {}", "x".repeat(4000));
    let script = r#"ulimit -v 64000; yes "$1" | head -n 25000 | "$2" parse "$3" - --brief --jobs 2"#;
    let args = ["-c", script, "sh", &line, env!("CARGO_BIN_EXE_hrg"), &corpus("trees.hrg")];
    let output = std::process::Command::new("sh").args(args).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stderr), "25000 graphs: 25000 accepted, 0 rejected\n");
}

#[test]
fn a_missing_file_does_not_stop_the_others() {
    let first = scratch("first.dot", "digraph { a -> b }");
    let last = scratch("last.amr", "(a :e a)");
    let run = hrg(&["parse", &corpus("trees.hrg"), &first, "no-such-file", &last, "--json"], "");
    run.fails(2, "cannot read no-such-file");
    run.fails(2, "2 graphs: 1 accepted, 1 rejected; 1 file could not be read");
    assert_eq!(run.json().iter().map(|result| result["file"].as_str().unwrap()).collect::<Vec<_>>(), [first, last]);
}

#[test]
#[ignore = "needs HRG_DATA"]
fn the_dutch_trees_are_trees() {
    let trees = data("dutch/trees.graphs");
    hrg(&["parse", &corpus("rooted_trees.hrg"), &trees], "").fails(0, "1314 graphs: 1314 accepted, 0 rejected");
}
