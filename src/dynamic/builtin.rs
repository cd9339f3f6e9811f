//! The grammars that the command line has as `builtin:NAME`. They are here since this package holds `grammars/`.

/// Each name, what it accepts, and its text.
pub const BUILTIN: [(&str, &str, &str); 4] = [
    ("bpmn", "sound, block-structured BPMN processes", include_str!("../../grammars/bpmn.hrg")),
    (
        "control_flow",
        "structured functions in gcc's DOT, with --clusters",
        include_str!("../../grammars/control_flow.hrg"),
    ),
    ("meaning", "well-formed meaning graphs in PENMAN", include_str!("../../grammars/meaning.hrg")),
    ("task_graph", "acyclic graphs with any labels", include_str!("../../grammars/task_graph.hrg")),
];
