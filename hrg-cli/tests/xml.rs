//! BPMN and GraphML, and what both owe to XML.

mod common;

use common::{converts, corpus, data, hrg, names, refuses, unpacked, with_files};

const MODEL: &str = "http://www.omg.org/spec/BPMN/20100524/MODEL";

fn bpmn(processes: &str) -> String {
    format!("<definitions xmlns=\"{MODEL}\">\n{processes}\n</definitions>")
}

fn graphml(graphs: &str) -> String {
    format!("<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\" xmlns:y=\"yed\">\n{graphs}\n</graphml>")
}

#[test]
fn each_process_and_subprocess_with_a_flow_is_a_graph() {
    let text = bpmn(
        r#"<collaboration><participant id="pool"/></collaboration><process id="empty"><task id="t"/></process>
<process id="p"><laneSet><lane id="l"/></laneSet><dataObject id="d"/>
  <sequenceFlow id="f" sourceRef=" s " targetRef="sub"/><startEvent id="s"><outgoing>f</outgoing></startEvent>
  <subProcess id="sub"><userTask id="a"/><endEvent id="z"/><sequenceFlow sourceRef="a" targetRef="z"/></subProcess>
  <boundaryEvent id="b" attachedToRef="tns:sub"/><x:task xmlns:x="other" id="foreign"/>
  <extensionElements><task id="hidden"/></extensionElements>
</process>"#,
    );
    let outer = "startEvent(s) subProcess(sub) boundaryEvent(b) sequenceFlow(s, sub) attachedTo(b, sub);";
    converts(&text, &format!("{outer}\nuserTask(a) endEvent(z) sequenceFlow(a, z);"));
    assert_eq!(names(&text, &[]), ["p:3", "sub:5"]);
    refuses(bpmn("<process id=\"p\"/>"), "1:1: this file has no process with a sequence flow", "");
}

#[test]
fn prefixes_and_declared_encodings_make_no_difference() {
    let text = format!(
        r#"<m:definitions xmlns:m="{MODEL}"><process xmlns="{MODEL}"><m:task id="é"/>
        <sequenceFlow sourceRef="&#233;" targetRef="&#xE9;"/></process></m:definitions>"#
    );
    let declared = |name: &str| format!("<?xml version='1.0' encoding = '{name}'?>\r\n<!-- <graphml> -->{text}");
    let latin: Vec<u8> = declared("ISO-8859-1").chars().map(|c| c as u8).collect();
    let wide: Vec<u8> = declared("UTF-16").encode_utf16().flat_map(u16::to_be_bytes).collect();
    for bytes in [latin, wide, declared("UTF-16").into(), format!("\u{feff}{}", declared("latin1")).into()] {
        converts(bytes, "task(é) sequenceFlow(é, é);");
    }
    hrg(&["convert", "-"], declared("EBCDIC")).fails(2, "no encoding has the name `EBCDIC`");
}

#[test]
fn a_fault_costs_only_its_graph() {
    let good = r#"<process><task id="a"/><sequenceFlow sourceRef="a" targetRef="a"/></process>"#;
    let read = "task(a) sequenceFlow(a, a);";
    let faults = [
        (r#"<sequenceFlow sourceRef="a" targetRef="a"/>"#, "4:1: this graph has no node `a`"),
        (r#"<sequenceFlow sourceRef="a"/>"#, "4:1: this `sequenceFlow` has no `targetRef`"),
        (r#"<task id="é"/><task id="é"/>"#, "4:15: two nodes have the id `é`"),
        (r#"<task id=a />"#, "4:10: expected a value in quotes"),
        (r#"<task id="a" id="b"/>"#, "4:14: the element has this attribute twice"),
        (r#"<task id="R&D"/>"#, "4:12: this `&` begins no reference"),
        (r#"<task id="a<b"/>"#, "4:12: a value has a `<`"),
        (r#"<documentation>&nbsp;</documentation>"#, "4:16: the entity `&nbsp;` is not declared"),
        (r#"<documentation>a & b</documentation>"#, "4:18: this `&` begins no reference"),
        (r#"<q:task id="a"/>"#, "4:1: the prefix `q` has no `xmlns`"),
        ("<task id=\"~\"/>", "4:11: byte 0xE9 is not UTF-8"),
    ];
    for (faulty, error) in faults {
        let text = bpmn(&format!("{good}\n<process id=\"bad\">\n{faulty}\n</process>{good}"));
        let bytes: Vec<u8> = text.bytes().map(|byte| if byte == b'~' { 0xE9 } else { byte }).collect();
        refuses(bytes, error, &format!("{read}\n{read}"));
    }
    refuses(bpmn(&format!("{good}\n<process><task id=\"a\"></process>")), "3:23: expected `</task>`", read);
    refuses(format!("<definitions>{good}\n<process>"), "2:1: this `<process>` is never closed", read);
    refuses(bpmn(good) + "\nrest", "4:1: expected no text outside of the root element", read);
    refuses(bpmn(good) + "<more/>", "3:15: a second root element", read);
    refuses("<svg/>", "1:1: the root element is `svg`", "");
}

#[test]
fn entities_and_nesting_have_limits() {
    let with = |entities: &str, id: &str| {
        format!("<!DOCTYPE graphml [{entities}]>\n<graphml><graph><node id=\"{id}\"/></graph></graphml>")
    };
    converts(with("<!-- <!ENTITY a 'no'> --><!ENTITY a 'x&b;'><!ENTITY b \"y\">", "&a;"), "xy;");
    refuses(with("<!ENTITY a SYSTEM \"other.txt\">", "&a;"), "2:27: `&a;` is an outside entity", "");
    refuses(with("<!ENTITY a '&a;'>", "&a;"), "2:27: entities refer to one another more deeply than the limit", "");
    let laughs: String = (0..12).map(|n| format!("<!ENTITY l{n} '{}'>", format!("&l{};", n + 1).repeat(10))).collect();
    refuses(with(&(laughs + "<!ENTITY l12 ''>"), "&l0;"), "2:27: entities expand this file by more than the limit", "");
    hrg(&["convert", "-"], bpmn(&"<a>".repeat(20_000))).fails(2, "limit of 10000");
}

#[test]
fn graphml_has_labels_defaults_hyperedges_and_nested_graphs() {
    let text = graphml(
        r#"<key id="d0" for="node" attr.name="label"><default>plain</default></key><key id="d1" for="edge" attr.name="Label"/>
<graph id="G" edgedefault="undirected"><edge source="a" target="b::c"><data key="d1">x &amp; <![CDATA[<y>]]></data></edge>
  <node id="a"><data key="d0">
    root
  </data><port name="p"/></node>
  <node id="b"><graph><node id="b::c"/><edge source="b" target="a" targetport="p"/></graph></node>
  <hyperedge><endpoint node="b"/><endpoint node="a"/><endpoint node="b::c"/></hyperedge>
</graph><graph/>"#,
    );
    converts(&text, "root(a) plain(b) plain(\"b::c\") \"x & <y>\"(a, \"b::c\") e(b, a) e(b, a, \"b::c\");\n;");
    assert_eq!(names(&text, &[]), ["G:3", "-:9"]);
    refuses(
        graphml("<graph><node id='a'><data key='k'/></node></graph><graph/>"),
        "2:21: no `key` has the id `k`",
        ";",
    );
    refuses(
        graphml("<graph><node id='a'/></graph><graph><edge source='a' target='a'/></graph>"),
        "2:37: this graph has no",
        "a;",
    );
}

#[test]
fn yed_keeps_its_labels_in_its_own_elements() {
    let text = graphml(
        r#"<key id="n" for="node" yfiles.type="nodegraphics"/><key id="e" for="edge" yfiles.type="edgegraphics"/>
<graph><node id="n0"><data key="n"><y:ShapeNode><y:NodeLabel hasText="false"/>
  <y:NodeLabel>first<y:LabelModel> <y:Smart/> </y:LabelModel></y:NodeLabel><y:NodeLabel>second</y:NodeLabel>
</y:ShapeNode></data></node><node id="n1"><data key="n"><y:Label><y:Label.Text>live</y:Label.Text></y:Label></data></node>
<edge source="n0" target="n1"><data key="e"><y:PolyLineEdge><y:EdgeLabel>yes</y:EdgeLabel></y:PolyLineEdge></data></edge>
<edge source="n1" target="n0"><data key="e"><y:PolyLineEdge/></data></edge></graph>"#,
    );
    converts(text, "first(n0) live(n1) yes(n0, n1) e(n1, n0);");
}

#[test]
#[ignore = "needs HRG_DATA"]
fn real_models_are_read() {
    let grammar = corpus("trees.hrg");
    let parse = |files: &[String]| hrg(&with_files(&["parse", &grammar, "--json", "--brief"], files), "").json();
    let key = |result: &serde_json::Value| {
        let file = result["file"].as_str().unwrap();
        format!("{}\t{}", file.rsplit('/').next().unwrap(), result["name"].as_str().unwrap())
    };
    let drawn = parse(&unpacked("bpmn/drawn.tar.xz", "drawn-read", ".bpmn"));
    assert!(drawn.iter().all(|result| result["error"]["kind"] != "malformed"));
    let found: std::collections::HashSet<String> = drawn.iter().map(key).collect();
    for row in std::fs::read_to_string(data("bpmn/drawn.tsv")).unwrap().lines().skip(1) {
        let process = row.split_once('/').unwrap().1.rsplitn(3, '\t').last().unwrap();
        assert!(found.contains(process), "{row}");
    }

    let exports = parse(&unpacked("bpmn/exports.tar.xz", "exports-read", ".bpmn"));
    let malformed = exports.iter().filter(|result| result["error"]["kind"] == "malformed");
    let mut files: Vec<&str> = malformed.map(|result| result["file"].as_str().unwrap()).collect();
    files.dedup();
    assert!(files.len() == 2 && files.iter().all(|file| file.contains("GenMyModel")), "{files:?}");
}
