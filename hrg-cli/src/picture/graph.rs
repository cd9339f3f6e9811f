//! The picture of a graph: kinds inside their nodes, parts as boxes, and the fault of a rejection marked.

use std::collections::{HashMap, HashSet};

use hrg::ParseError;
use hrg_formats::Document;
use hrg_runtime::Input;
use hrg_runtime::error::counted;
use hrg_runtime::input::nodes_of;

use super::model::{Flow, Form, Line, Panel, Picture, Shape, Tone};
use super::parts::Parts;

/// A node's name is broken into lines of at most this many columns. A longer label is left out.
const NAME_WIDTH: usize = 32;

/// If at least so many arrows all have one label, the caption says it once.
const MANY_ARROWS: usize = 4;

/// What a picture of a graph shows.
pub struct Sheet<'a> {
    pub graph: &'a dyn Input,
    /// The file's graph, which has the names.
    pub document: Option<&'a Document>,
    pub error: Option<&'a ParseError>,
    pub parts: Parts,
    /// Whether each outermost part is drawn as one node.
    pub fold: bool,
}

impl<'a> Sheet<'a> {
    /// The graph alone.
    pub fn new(graph: &'a dyn Input, document: Option<&'a Document>) -> Self {
        Sheet { graph, document, error: None, parts: Parts::default(), fold: false }
    }
}

pub fn graph(mut sheet: Sheet<'_>) -> Picture {
    if sheet.fold {
        sheet.parts = sheet.parts.outermost();
    }
    let graph = sheet.graph;
    let mut kinds = vec![Vec::new(); graph.node_count()];
    edges(graph).filter(|&edge| graph.arity(edge) == 1).for_each(|edge| kinds[graph.node(edge, 0) as usize].push(edge));
    let mut drawing = Drawing {
        panel: Panel::new(&sheet.error.map(ParseError::to_string).unwrap_or_default(), Tone::Marked),
        marked_edges: sheet.error.iter().flat_map(|error| error.edges()).map(|edge| edge.index() as u32).collect(),
        homes: homes(&sheet, &kinds),
        kinds,
        shapes: Vec::new(),
        folded: Vec::new(),
        sheet: &sheet,
    };
    drawing.add_parts();
    drawing.add_nodes();
    drawing.add_edges();
    Picture { flow: Flow::Down, panels: vec![drawing.panel] }
}

fn edges(graph: &dyn Input) -> std::ops::Range<u32> {
    0..graph.edge_count() as u32
}

/// The part of each node: the innermost that has its kinds, or for a node without a kind, that has it as an inner node.
fn homes(Sheet { graph, parts, .. }: &Sheet<'_>, kinds: &[Vec<u32>]) -> Vec<Option<usize>> {
    let mut homes = vec![None; graph.node_count()];
    for edge in edges(*graph) {
        let part = parts.of_edge(edge);
        for node in nodes_of(*graph, edge).filter(|&node| graph.arity(edge) == 1 || kinds[node as usize].is_empty()) {
            let home = &mut homes[node as usize];
            *home = Some(home.map_or(part, |earlier| parts.around(earlier, part)));
        }
    }
    let mut homes: Vec<_> = homes.into_iter().map(Option::flatten).collect();
    for part in &parts.parts {
        for node in part.attached.iter().map(|node| node.index()).filter(|&node| kinds[node].is_empty()) {
            homes[node] = parts.around(homes[node], part.parent);
        }
    }
    homes
}

struct Drawing<'a> {
    sheet: &'a Sheet<'a>,
    panel: Panel,
    marked_edges: HashSet<u32>,
    /// For each node: its edges that have no other node, its part, and its shape.
    kinds: Vec<Vec<u32>>,
    homes: Vec<Option<usize>>,
    shapes: Vec<usize>,
    /// If parts are folded, the shape of each. Otherwise each is the group with its number.
    folded: Vec<usize>,
}

impl Drawing<'_> {
    fn tone(&self, edge: u32, otherwise: Tone) -> Tone {
        if self.marked_edges.contains(&edge) { Tone::Marked } else { otherwise }
    }

    fn add_parts(&mut self) {
        let Sheet { graph, parts, fold, .. } = self.sheet;
        let mut sizes = vec![[0; 2]; parts.parts.len()];
        self.homes.iter().flatten().for_each(|&part| sizes[part][0] += 1);
        edges(*graph).filter_map(|edge| parts.of_edge(edge)).for_each(|part| sizes[part][1] += 1);
        for (part, [nodes, edges]) in parts.parts.iter().zip(sizes) {
            if *fold {
                let size = if nodes > 0 { counted(nodes, "node") } else { counted(edges, "edge") };
                let shape = self.panel.shape(Form::Rounded, &part.title, Tone::Nonterminal);
                self.panel.shapes[shape].lines.extend(Line::split(&size, Tone::Kind));
                self.folded.push(shape);
            } else {
                self.panel.group(&part.title, part.parent);
            }
        }
    }

    fn add_nodes(&mut self) {
        let Sheet { graph, document, error, fold, .. } = *self.sheet;
        let marked: HashSet<usize> = error.iter().flat_map(|error| error.nodes()).map(|node| node.index()).collect();
        let elements = document.into_iter().flat_map(Document::elements).filter(|element| element.nodes().count() == 1);
        let elements: HashMap<_, _> = elements.filter_map(|element| Some((element.nodes().next()?, element))).collect();
        for (node, kinds) in self.kinds.iter().enumerate() {
            if let Some(part) = self.homes[node].filter(|_| fold) {
                self.shapes.push(self.folded[part]);
                continue;
            }
            let is_marked = marked.contains(&node) || kinds.iter().any(|edge| self.marked_edges.contains(edge));
            let tone = if is_marked { Tone::Marked } else { Tone::Plain };
            let id = graph.node_name(node as u32);
            let is_news = |label: &&str| {
                label.len() <= NAME_WIDTH && *label != id && kinds.iter().all(|&edge| graph.label_text(edge) != *label)
            };
            let name = elements.get(&*id).and_then(|element| {
                let name = element.attribute("name").filter(|name| !name.trim().is_empty());
                name.or_else(|| element.label().filter(is_news))
            });

            let mut lines = Vec::new();
            for &edge in kinds {
                lines.extend(Line::split(graph.label_text(edge), self.tone(edge, Tone::Kind)));
            }
            if let Some(name) = name {
                lines.extend(Line::split_at(&name.split_whitespace().collect::<Vec<_>>().join(" "), tone, NAME_WIDTH));
            }
            let form = if lines.is_empty() { Form::Oval } else { Form::Rounded };
            // The message calls a marked node by its id.
            if name.is_none() || is_marked {
                lines.extend(Line::split(&id, tone));
            }
            self.panel.shapes.push(Shape { form, tone, lines, group: self.homes[node] });
            self.shapes.push(self.panel.shapes.len() - 1);
        }
    }

    fn add_edges(&mut self) {
        let Sheet { graph, ref parts, fold, .. } = *self.sheet;
        let mut arrows = edges(graph).filter(|&edge| graph.arity(edge) == 2).map(|edge| graph.label_text(edge));
        let common = arrows.clone().nth(MANY_ARROWS - 1).filter(|&label| arrows.all(|other| other == label));
        if let Some(label) = common {
            self.panel.caption.extend(Line::split(&format!("arrows: {label}"), Tone::Kind));
        }
        let mut ties = HashSet::new();
        for edge in edges(graph).filter(|&edge| graph.arity(edge) != 1) {
            let tone = self.tone(edge, Tone::Plain);
            let label = graph.label_text(edge);
            let part = parts.of_edge(edge);
            let ends: Vec<usize> = nodes_of(graph, edge).map(|node| self.shapes[node as usize]).collect();
            let holds_an_end = nodes_of(graph, edge).any(|node| parts.around(self.homes[node as usize], part) == part);
            match (part.filter(|_| fold), &ends[..]) {
                // The edges of a folded part only tie it to the nodes that it leaves outside.
                (Some(part), _) => {
                    let shape = self.folded[part];
                    for (port, &end) in ends.iter().enumerate().filter(|&(_, &end)| end != shape) {
                        let (from, to) = if port == 0 { (end, shape) } else { (shape, end) };
                        if ties.insert((from, to)) {
                            self.panel.arrow(from, to, "", tone);
                        }
                    }
                }
                (None, &[from, to]) if holds_an_end => {
                    self.panel.arrow(from, to, if common.is_some() { "" } else { label }, tone);
                }
                // An arrow would pass by its own part, so it gets a stop in there.
                (None, &[from, to]) => {
                    let stop = self.panel.shape(Form::Box, label, tone);
                    self.panel.shapes[stop].group = part;
                    self.panel.line(from, stop, "", tone);
                    self.panel.arrow(stop, to, "", tone);
                }
                (None, _) => {
                    let shape = self.panel.shapes.len();
                    self.panel.hyperedge(label, &ends, tone);
                    self.panel.shapes[shape].group = part;
                }
            }
        }
    }
}
