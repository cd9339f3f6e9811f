//! `builtin:bpmn` accepts only what the token game finds sound.

use std::collections::HashSet;

use crate::common::{corpus, data, hrg, scratch, unpacked, verdicts, with_files};
use crate::token_game::{Fault, Process};

/// A process in short. The first letter of a node tells its kind, `>` is a flow, `?` a conditional one, and `@` attaches.
fn sketch(paths: &str) -> Process {
    let mut process = Process::default();
    for path in paths.split(' ') {
        let ids: Vec<String> = path.split(['>', '?', '@']).map(String::from).collect();
        for (ends, link) in ids.windows(2).zip(path.matches(['>', '?', '@'])) {
            let label = match link {
                ">" => "sequenceFlow",
                "?" => "conditionalFlow",
                _ => "attachedTo",
            };
            process.links.push((label.into(), [ends[0].clone(), ends[1].clone()]));
        }
        for id in ids {
            let tag = TAGS.iter().find(|(letter, _)| id.starts_with(*letter)).unwrap().1;
            process.nodes.retain(|(other, _)| *other != id);
            process.nodes.push((id, tag.into()));
        }
    }
    process
}

const TAGS: [(char, &str); 7] = [
    ('s', "startEvent"),
    ('e', "endEvent"),
    ('t', "userTask"),
    ('x', "exclusiveGateway"),
    ('p', "parallelGateway"),
    ('o', "inclusiveGateway"),
    ('b', "boundaryEvent"),
];

fn accepted(processes: &[Process]) -> Vec<bool> {
    verdicts(&["builtin:bpmn"], &processes.iter().map(Process::to_text).collect::<String>())
}

#[test]
fn peoples_habits_are_allowed() {
    let habits = [
        ("flows meet at a task", "s>x>t1>t3>e x>t2>t3"),
        ("a task forks", "s>t>t1>p>e t>t2>p"),
        ("several starts", "s1>t1>t3>e s2>t2>t3"),
        ("several ends", "s>x>t1>e1 x>p>e2 p>t2>e3"),
        ("no end event", "s>t1>t2"),
        ("one gateway closes two choices", "s>x1>t1>x3>e x1>x2>t2>x3 x2>t3>x3"),
        ("one gateway opens two choices", "s>x1>t1>x2>t3>x3>e x1>t2>x2 x1>x3"),
        ("one gateway closes two parallel blocks", "s>p1>t1>p3>e p1>p2>t2>p3 p2>t3>p3"),
        ("one gateway opens two parallel blocks", "s>p1>t1>p2>t3>p3>e p1>t2>p2 p1>t4>p3"),
        ("one gateway closes a block and opens the next", "s>p1>t1>p2>t3>p3>e p1>t2>p2>t4>p3"),
        ("loops with one head", "s>t1>x1>t2>x2>e x1>t1 x2>t1"),
        ("loops with one way out", "s>t1>t2>x>e x>t1 x>t2"),
        ("a start that comes in behind a choice", "s1>x>t1>e1 x>e2 s2>t1"),
        ("a loop at one gateway", "s>x>e x?t>x"),
        ("a handler joins the flow again", "s>p1>t1>x>p2>e p1>p2 b@t1 b>t2>x"),
        ("a handler tries again", "s>t1>e b@t1 b>t2>t1"),
        ("a handler ends", "s>t1>t2>e1 b@t1 b>e2"),
        ("an inclusive block", "s>o1?t1>o2>e o1?t2>o2 o1>o2"),
    ];
    let processes = habits.map(|(_, paths)| sketch(paths));
    for (((habit, _), process), is_accepted) in habits.iter().zip(&processes).zip(accepted(&processes)) {
        assert_eq!((process.play(), is_accepted), (Ok(()), true), "{habit}");
    }
}

#[test]
fn the_game_and_the_grammar_both_find_the_usual_faults() {
    let faults = [
        ("s>x>t1>p>e x>t2>p", Fault::Deadlock),
        ("s>p>t1>x>t3>e p>t2>x", Fault::TwoTokens),
        ("s>t>t1>t3>e t>t2>t3", Fault::TwoTokens),
        ("s1>p>e s2>p", Fault::Deadlock),
        ("s>p>t>x>e x>p", Fault::Deadlock),
        ("s>x>t>p>e p>x", Fault::TwoTokens),
        ("s>p1>x>p2>e1 p1>t>p2 x>e2", Fault::Deadlock),
        ("s>p1>t1>p2>e1 p1>t2>p2 b@t1 b>e2", Fault::Deadlock),
        ("s>t?t1>p>e t?t2>p", Fault::Deadlock),
        ("s>o>t1>p>e o>t2>p", Fault::Deadlock),
        ("s>o>t1>x>e o>t2>x", Fault::TwoTokens),
        ("s>t1>t2>t1", Fault::Livelock),
        ("s>t1>e t2>t1", Fault::DeadFlow),
    ];
    let processes = faults.each_ref().map(|(paths, _)| sketch(paths));
    for (((paths, fault), process), is_accepted) in faults.into_iter().zip(&processes).zip(accepted(&processes)) {
        assert_eq!((process.play(), is_accepted), (Err(fault), false), "{paths}");
    }
}

#[test]
fn attributes_decide_about_boundary_events_conditions_and_event_subprocesses() {
    let is_accepted = |more: &str, inside_flow: &str| {
        let text = format!(
            r#"<definitions><process><startEvent id="s"/><task id="t"/><endEvent id="e"/>{more}
            <sequenceFlow sourceRef="s" targetRef="t"/>
            <sequenceFlow sourceRef="t" targetRef="e">{inside_flow}</sequenceFlow></process></definitions>"#
        );
        verdicts(&["builtin:bpmn"], &text) == [true]
    };
    let boundary = |cancels: &str| {
        format!(r#"<boundaryEvent id="b" attachedToRef="t" {cancels}/><sequenceFlow sourceRef="b" targetRef="e"/>"#)
    };
    assert!(is_accepted(&boundary(""), ""));
    assert!(is_accepted(&boundary("cancelActivity='true'"), ""));
    assert!(!is_accepted(&boundary("cancelActivity='false'"), ""));
    assert!(is_accepted("", "<conditionExpression> </conditionExpression>"));
    assert!(!is_accepted("", "<conditionExpression><![CDATA[n < 3]]></conditionExpression>"));
    assert!(is_accepted("<subProcess id='aside' triggeredByEvent='true'/>", ""));
    assert!(!is_accepted("<subProcess id='aside'/>", ""));
}

#[test]
fn what_the_grammar_sees_can_be_parsed_again() {
    let model = format!("{}/../examples/order.bpmn", env!("CARGO_MANIFEST_DIR"));
    let seen = hrg(&["convert", "--grammar", "builtin:bpmn", &model], "").success();
    assert_eq!(verdicts(&["builtin:bpmn"], &seen), [true]);
}

/// Samples of the grammar with one part, since several small ones would hardly nest.
fn samples(edges: usize, count: usize) -> Vec<Process> {
    let grammar = std::fs::read_to_string(corpus("bpmn.hrg")).unwrap().replace("Part()+", "Part()");
    let grammar = scratch(&format!("bpmn-{edges}-{count}.hrg"), grammar);
    let text = hrg(&["sample", &grammar, "--edges", &edges.to_string(), "--graphs", &count.to_string()], "").success();
    text.lines().map(Process::from_text).collect()
}

#[test]
fn samples_are_sound() {
    let processes = [samples(14, 1000), samples(22, 1000), samples(30, 200)].concat();
    for process in &processes {
        assert_eq!(process.play(), Ok(()), "{}", process.to_text());
    }
    let tags: HashSet<&str> = processes.iter().flat_map(|process| &process.nodes).map(|(_, tag)| &**tag).collect();
    assert_eq!((processes.len(), tags.len()), (2200, TAGS.len()));
}

#[test]
fn a_sample_with_a_slip_is_accepted_only_if_it_is_still_sound() {
    let mut processes = samples(16, 300);
    for (number, process) in processes.iter_mut().enumerate() {
        let node = number % process.nodes.len();
        let link = number % process.links.len();
        match number % 3 {
            0 => process.nodes[node].1 = TAGS[number / 3 % TAGS.len()].1.into(),
            end => process.links[link].1[end - 1] = process.nodes[node].0.clone(),
        }
    }
    let still: Vec<&Process> =
        processes.iter().zip(accepted(&processes)).filter(|pair| pair.1).map(|pair| pair.0).collect();
    for process in &still {
        assert_eq!(process.play(), Ok(()), "{}", process.to_text());
    }
    assert!((30..270).contains(&still.len()), "{}", still.len());
}

#[test]
#[ignore = "needs HRG_DATA"]
fn most_real_processes_are_accepted_and_those_are_sound() {
    let files = unpacked("bpmn/drawn.tar.xz", "drawn-parsed", ".bpmn");
    let results = hrg(&with_files(&["parse", "builtin:bpmn", "--json", "--brief"], &files), "").json();
    let mut accepted = HashSet::new();
    for result in &results {
        if result["accepted"] == false {
            assert_eq!(result["error"]["rejection"], true, "{result}");
            continue;
        }
        let path = result["file"].as_str().unwrap();
        let name = result["name"].as_str().unwrap();
        let text = std::fs::read_to_string(path).unwrap();
        let document = roxmltree::Document::parse(&text).unwrap();
        let process = document.descendants().find(|node| node.attribute("id") == Some(name)).unwrap();
        assert_eq!(Process::from_xml(process).play(), Ok(()), "{result}");
        accepted.insert(format!("{}\t{name}", path.rsplit_once("annotations/").unwrap().1));
    }
    let table = std::fs::read_to_string(data("bpmn/drawn.tsv")).unwrap();
    let rows: Vec<&str> = table.lines().filter(|row| accepted.contains(row.rsplitn(3, '\t').last().unwrap())).collect();
    assert_eq!((rows.len(), rows.iter().filter(|row| row.contains("\ttree\t")).count()), (593, 296));
}
