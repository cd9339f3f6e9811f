//! Node-link JSON and CSV.

mod common;

use common::{converts, hrg, names, refuses, scratch};

#[test]
fn json_is_read_as_networkx_writes_it() {
    let text = r#"{"directed": true, "graph": {"name": "g"}, "nodes": [{"id": 1, "label": "r\u00e9"}, {"id": [0, "a b"]},
        {"id": "NaN", "w": NaN, "label": -Infinity}], "edges": [{"source": 1, "target": [0,"a b"], "label": null},
        {"target": 1, "source": "NaN", "label": "x", "key": 0}]}"#;
    converts(text, r#"ré(1) -Infinity(NaN) e(1, "[0,\"a b\"]") x(NaN, 1);"#);
    assert_eq!(names(&format!("{text}\n{{\"links\": []}}"), &[]), ["g:1", "-:4"]);
    converts("{\n\"nodes\": [\n{\n\"id\": \"a\"\n},\n{\n\"id\": \"b\"\n}\n],\n\"links\": []\n}", "a b;");
}

#[test]
fn links_of_d3_may_count_their_nodes() {
    converts(r#"{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 1, "target": 0}]}"#, "e(b, a);");
    converts(r#"{"nodes": [{}, {"label": "l"}], "links": [{"source": 0, "target": 1}]}"#, "l(1) e(0, 1);");
    converts(r#"{"nodes": [{"id": 1}, {"id": 0}], "links": [{"source": 0, "target": {"id": 1}}]}"#, "e(0, 1);");
    converts(r#"{"links": [{"source": "a", "target": "b"}]}"#, "e(a, b);");
}

#[test]
fn a_faulty_line_of_json_costs_only_its_graph() {
    let good = r#"{"nodes": [{"id": "a"}], "links": []}"#;
    let faults = [
        (r#"{"nodes": [{"id": "é"}, {"id": "é"}], "links": []}"#, "2:25: two nodes have the id `é`"),
        (r#"{"nodes": [], "links": [{"source": "a", "target": "b"}]}"#, "2:36: this graph has no node `a`"),
        (r#"{"links": [{"source": "a"}]}"#, "2:12: this link has no `target`"),
        (r#"{"links": [[1, 2]]}"#, "2:12: expected a link"),
        (r#"{"nodes": {}, "links": []}"#, "2:11: expected a list of nodes"),
        (r#"{"nodes": []}"#, "2:1: this is no node-link graph"),
        (r#"{"é": 1 "links": []}"#, "2:9: this is not JSON: object values must be followed by a comma"),
        (r#"{"nodes": [{"id": "a"},"#, "2:24: this is not JSON: unexpected end"),
        (r#"{"nodes": [{"id": "a"#, "2:19: this is not JSON: unexpected end"),
    ];
    for (faulty, error) in faults {
        refuses(format!("{good}\n{faulty}\n{good}\n"), error, "a;\na;");
    }
    converts(format!("{{\"links\": [], \"deep\": {}{}}}", "[".repeat(100_000), "]".repeat(100_000)), ";");
}

#[test]
fn a_table_is_the_same_graph_however_it_is_saved() {
    let tables = [
        "source,target,label\na,b,\"x, \"\"y\"\"\"\nb,c,\n",
        "\u{feff}Source;Target;LABEL\r\na;b;\"x, \"\"y\"\"\"\r\n;;\r\n\r\nb;c\r\n",
        "\tlabel\ttarget\tsource\n0\tx, \"y\"\tb\ta\n1\t\tc\tb",
        "My edges (2024);;\n;;\n\"source\";\"target\";\"label\"\na;b;x, \"y\"\nb;c;;\n",
        "sep=|\n source | target | label | weight (kg)\n a | b | x, \"y\" | 1\n b | \"c\"\n",
    ];
    for table in tables {
        converts(table, "\"x, \\\"y\\\"\"(a, b) e(b, c);");
    }
    converts(
        "flow(a, source, target, b)\nflow(a,\nsource, target\n)",
        "flow(a, source, target, b) flow(a, source, target);",
    );
}

#[test]
fn an_export_that_left_an_empty_file_is_no_empty_graph() {
    for name in ["empty.csv", "empty.json", "empty.bpmn", "empty.GraphML"] {
        hrg(&["convert", &scratch(name, "\n")], "").fails(2, "it holds no graph");
    }
}

#[test]
fn a_faulty_row_is_named() {
    refuses("source,target\né,b\n\né,,\n", "4:3: this row has no target", "");
    refuses("source,target\n\"é\",b,c\n", "2:7: the header has no column for `c`", "");
    refuses("source,target\na,\"b\nc,d\n", "2:3: this quote is not closed", "");
    refuses("source,target\na,\"b\nc,\"d\"\n", "2:3: this quote is not closed", "");
    refuses("source,target,Source\n", "1:1: the header must have one column `source`", "");
    let headless = scratch("headless.csv", "a,b\nb,c\n");
    hrg(&["convert", &headless], "").fails(2, "1:1: expected a header with the columns `source` and `target`");
}
