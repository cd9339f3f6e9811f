//! Control flow, task graphs and meaning graphs.

use crate::common::{data, hrg, unpacked, verdicts, with_files};

const NAMES: [&str; 4] = ["bpmn", "control_flow", "meaning", "task_graph"];

#[test]
fn an_unknown_name_lists_them_and_each_accepts_its_samples() {
    let unknown = hrg(&["check", "builtin:bpm"], "");
    for name in NAMES.map(|name| format!("builtin:{name}")) {
        unknown.fails(2, &format!("\n  {name} "));
        let samples = hrg(&["sample", &name, "--edges", "15", "--graphs", "20"], "").success();
        assert_eq!(verdicts(&[&name], &samples), [true; 20], "{name}");
    }
}

#[test]
fn a_jump_into_a_loop_is_not_structured() {
    let function = |name: &str, jumps: &str| {
        let nodes = "i [label=ENTRY]; o [label=EXIT]; i -> o [style=invis]; i -> a";
        format!("digraph {{ subgraph cluster_{name} {{ {nodes}; {jumps} }} }}")
    };
    let text = [
        function("if", "a -> b -> c -> o; a -> c"),
        function("while", "a -> b -> a -> o"),
        function("switch", "a -> {b c d} -> e -> o"),
        function("goto", "a -> b -> c -> b; a -> c -> o"),
    ];
    assert_eq!(verdicts(&["builtin:control_flow", "--clusters"], &text.concat()), [true, true, true, false]);
}

#[test]
fn tasks_may_be_shared_but_not_need_themselves() {
    let table = "source,target\napp,log\napp,net\nnet,log\n";
    assert_eq!(verdicts(&["builtin:task_graph"], table), [true]);
    let run = hrg(&["parse", "builtin:task_graph", "-"], format!("{table}log,io\nio,net\n"));
    assert!(run.code == 1 && ["`net`", "`log`", "`io`"].iter().all(|task| run.out.contains(task)), "{run:#?}");
}

#[test]
fn a_variable_has_one_concept_and_no_cycle() {
    let graphs = [
        "(w / want-01 :ARG0 (b / boy :name (n / name)) :ARG1 (g / go-02 :ARG0 b :polarity -))",
        "(b / boy :ARG0-of (s / sleep-01))",
        "(w / want-01 :ARG0 (b))",
        "(w / want-01 :ARG0 (b / boy) :ARG1 (b / girl))",
        "(w / want-01 :ARG1 (g / go-02 :purpose w))",
    ];
    assert_eq!(verdicts(&["builtin:meaning"], &graphs.join("\n")), [true, true, false, false, false]);
}

#[test]
#[ignore = "needs HRG_DATA"]
fn each_runs_on_real_files() {
    let zlib = unpacked("control-flow/zlib.tar.xz", "zlib-parsed", ".dot");
    let run = hrg(&with_files(&["parse", "builtin:control_flow", "--clusters", "--brief"], &zlib), "");
    run.fails(1, "160 graphs: 81 accepted, 79 rejected\n");

    let networks = ["densenet121", "inception_v1", "resnet50", "squeezenet"];
    let networks = networks.map(|name| data(&format!("networks/light_{name}.dot")));
    hrg(&with_files(&["parse", "builtin:task_graph"], &networks), "").fails(0, "4 graphs: 4 accepted");

    hrg(&["parse", "builtin:meaning", &data("meaning/sentences.penman")], "").fails(0, "107 graphs: 107 accepted");
}
