//! BPMN 2.0: each process and subprocess that has a sequence flow is a graph of its flow nodes.

use std::borrow::Cow;

use hrg_runtime::NodeId;
use hrg_runtime::text::patterns::LABEL;

use super::cursor::Tag;
use super::walk::{Graphs, Link, Vocabulary};
use crate::input::Malformed;
use crate::model::List;

/// The flow nodes that hold a graph of their own.
const SUBPROCESSES: [&str; 3] = ["subProcess", "adHocSubProcess", "transaction"];

/// The other flow nodes are these, and those whose name has one of these endings.
const ACTIVITIES: [&str; 3] = ["task", "callActivity", "event"];
const ENDINGS: [&str; 3] = ["Task", "Event", "Gateway"];

/// The attribute that tells what kind of event a node is, such as `timerEventDefinition`.
const EVENT_DEFINITION: &str = "eventDefinition";

/// The element that makes a flow conditional. Its text becomes an attribute of the same name.
const CONDITION: &str = "conditionExpression";

#[derive(Default)]
pub struct Bpmn {
    /// The text so far of the condition that is open.
    condition: String,
}

#[derive(Default)]
pub enum Role {
    Definitions,
    Process {
        has_flow: bool,
    },
    FlowNode(NodeId),
    /// By its position among the links.
    Flow(usize),
    Condition,
    #[default]
    Other,
}

impl<'t> Vocabulary<'t> for Bpmn {
    const ROOT: &'static str = "definitions";
    const NOTHING: &'static str = "this file has no process with a sequence flow";
    type Role = Role;

    fn root(&mut self) -> Role {
        Role::Definitions
    }

    fn open(&mut self, parent: &mut Role, tag: &Tag<'t>, graphs: &mut Graphs<'t>) -> Result<Role, Malformed> {
        match (parent, tag.name) {
            _ if !tag.is_own => {}
            (Role::Definitions, "process") => return Ok(process(tag, graphs)),
            (Role::Process { has_flow }, "sequenceFlow") => {
                *has_flow = true;
                let ends = ["sourceRef", "targetRef"];
                let attributes = graphs.attributes(List::default(), tag, &ends);
                link(tag.name, attributes, [reference(tag, ends[0])?, reference(tag, ends[1])?], tag, graphs);
                return Ok(Role::Flow(graphs.current().links.len() - 1));
            }
            (Role::Flow(_), CONDITION) => {
                self.condition.clear();
                return Ok(Role::Condition);
            }
            (Role::Process { .. }, name) if SUBPROCESSES.contains(&name) => {
                flow_node(tag, graphs)?;
                return Ok(process(tag, graphs));
            }
            (Role::Process { .. }, name)
                if ACTIVITIES.contains(&name) || ENDINGS.iter().any(|end| name.ends_with(end)) =>
            {
                return flow_node(tag, graphs).map(Role::FlowNode);
            }
            (Role::FlowNode(node), name) if name.ends_with("EventDefinition") => {
                let elements = &mut graphs.current().draft.elements;
                let attributes = &mut elements.nodes[node.index()].attributes;
                *attributes = elements.attributes.with(*attributes, EVENT_DEFINITION, name);
            }
            _ => {}
        }
        Ok(Role::Other)
    }

    fn text(&mut self, role: &Role, text: &str) {
        if let Role::Condition = role {
            self.condition.push_str(text);
        }
    }

    fn close(&mut self, role: Role, parent: &mut Role, graphs: &mut Graphs<'t>) -> Result<(), Malformed> {
        match (role, parent) {
            (Role::Process { has_flow }, _) => graphs.end(has_flow),
            // Some tools give every flow an empty condition.
            (Role::Condition, &mut Role::Flow(link)) if !self.condition.trim().is_empty() => {
                let graph = graphs.current();
                let attributes = &mut graph.links[link].attributes;
                *attributes = graph.draft.elements.attributes.with(*attributes, CONDITION, self.condition.trim());
            }
            _ => {}
        }
        Ok(())
    }
}

fn process(tag: &Tag<'_>, graphs: &mut Graphs<'_>) -> Role {
    graphs.begin(tag);
    Role::Process { has_flow: false }
}

fn flow_node<'t>(tag: &Tag<'t>, graphs: &mut Graphs<'t>) -> Result<NodeId, Malformed> {
    let id = reference(tag, "id")?;
    let attributes = graphs.attributes(List::default(), tag, &[]);
    let draft = &mut graphs.current().draft;
    let attributes = draft.elements.attributes.with(attributes, LABEL, tag.name);
    let node = draft.declare(&id, attributes, tag.offset)?;
    if tag.name == "boundaryEvent" {
        // This reference is a qualified name, and an id has no colon.
        let activity = reference(tag, "attachedToRef")?;
        let local = activity.split_once(':').filter(|_| !id.contains(':')).map(|(_, local)| local.to_owned().into());
        link("attachedTo", List::default(), [id, local.unwrap_or(activity)], tag, graphs);
    }
    Ok(node)
}

fn link<'t>(label: &str, attributes: List, ends: [Cow<'t, str>; 2], tag: &Tag<'_>, graphs: &mut Graphs<'t>) {
    let graph = graphs.current();
    let attributes = graph.draft.elements.attributes.with(attributes, LABEL, label);
    graph.links.push(Link { ends: ends.into(), attributes, offset: tag.offset });
}

/// An id, around which the schema allows blanks.
fn reference<'t>(tag: &Tag<'t>, attribute: &str) -> Result<Cow<'t, str>, Malformed> {
    let id = tag.required(attribute)?;
    Ok(if id.trim().len() == id.len() { id } else { id.trim().to_owned().into() })
}
