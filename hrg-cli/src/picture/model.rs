//! What a picture shows, without positions. DOT and SVG are both written from this.

use unicode_width::UnicodeWidthChar;

/// Lines are broken at this many columns.
const LINE_WIDTH: usize = 100;

/// A line ends at a space that is at most this many columns before its end.
const GAP_REACH: usize = 20;

/// Drawings, one below the other or side by side.
#[derive(Default)]
pub struct Picture {
    pub flow: Flow,
    pub panels: Vec<Panel>,
}

/// The way that most links point.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Flow {
    #[default]
    Down,
    Right,
}

/// One drawing.
#[derive(Default)]
pub struct Panel {
    pub caption: Vec<Line>,
    pub shapes: Vec<Shape>,
    pub links: Vec<Link>,
    /// Each comes after the group that it lies in.
    pub groups: Vec<Group>,
}

/// A titled box around shapes and other groups.
pub struct Group {
    pub title: Vec<Line>,
    pub parent: Option<usize>,
    /// How many groups lie around it.
    pub depth: usize,
}

impl Group {
    /// Neighbouring depths differ, so that each box stands out from the one around it.
    pub fn fill(&self) -> &'static str {
        ["#eef7ff", "#fff8e6", "#eefaf0"][self.depth % 3]
    }
}

pub struct Shape {
    pub form: Form,
    pub tone: Tone,
    pub lines: Vec<Line>,
    /// The innermost group that it lies in.
    pub group: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// A node.
    Oval,
    /// A node that has its kind or its name inside.
    Rounded,
    /// A hyperedge.
    Box,
    /// A state or a step, with its lines set flush left.
    Card,
}

/// Joins two shapes, given by their numbers. `from` is placed before `to` where that can be done.
pub struct Link {
    pub from: usize,
    pub to: usize,
    pub label: Vec<Line>,
    pub arrow: bool,
    pub tone: Tone,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tone {
    Plain,
    /// A nonterminal, or a step that replaces one.
    Nonterminal,
    /// A node of a rule's left side, or the first state.
    Given,
    /// What a rejection or a conflict is about.
    Marked,
    /// Text that says what kind of thing a shape is.
    Kind,
}

impl Tone {
    pub fn ink(self) -> &'static str {
        match self {
            Tone::Plain | Tone::Given => "#24292f",
            Tone::Nonterminal => "#0550ae",
            Tone::Marked => "#cf222e",
            Tone::Kind => "#6e7781",
        }
    }

    pub fn fill(self) -> &'static str {
        match self {
            Tone::Plain | Tone::Kind => "#ffffff",
            Tone::Given => "#dde1e6",
            Tone::Nonterminal => "#ddf4ff",
            Tone::Marked => "#ffebe9",
        }
    }

    /// Marks are thick as well as red, for those who do not see the colour.
    pub fn pen(self) -> f64 {
        if self == Tone::Marked { 2.4 } else { 1.2 }
    }
}

/// A line of text with no control character.
pub struct Line {
    text: String,
    columns: usize,
    pub tone: Tone,
}

impl Line {
    /// Any text as lines. Characters that XML forbids or that cannot be seen are spelled as escapes.
    pub fn split(text: &str, tone: Tone) -> Vec<Line> {
        Line::split_at(text, tone, LINE_WIDTH)
    }

    /// The same in lines of at most so many columns. They end between words if they can.
    pub fn split_at(text: &str, tone: Tone, width: usize) -> Vec<Line> {
        let empty = || Line { text: String::new(), columns: 0, tone };
        let mut lines = Vec::new();
        let mut line = empty();
        for character in text.chars() {
            let at_gap = character == ' ' && line.columns + GAP_REACH >= width;
            if character == '\n' || at_gap || line.columns >= width || line.text.len() >= 16 * width {
                lines.push(std::mem::replace(&mut line, empty()));
            }
            if character.is_control() && character != '\n' || matches!(character, '\u{FFFE}' | '\u{FFFF}') {
                line.text.extend(character.escape_default());
                line.columns += character.escape_default().len();
            } else if character != '\n' && !at_gap {
                line.text.push(character);
                line.columns += character.width().unwrap_or(0);
            }
        }
        lines.push(line);
        lines
    }

    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The text for XML and for Graphviz's HTML labels, in which a backslash would begin an escape.
    pub fn markup(&self, backslash: &str) -> String {
        let mut markup = String::with_capacity(self.text.len());
        for character in self.text.chars() {
            match character {
                '&' => markup.push_str("&amp;"),
                '<' => markup.push_str("&lt;"),
                '>' => markup.push_str("&gt;"),
                '"' => markup.push_str("&quot;"),
                '\\' => markup.push_str(backslash),
                _ => markup.push(character),
            }
        }
        markup
    }

    /// The text for a quoted label in DOT, where Graphviz would read `&` as the start of an entity.
    pub fn escaped(&self) -> String {
        self.text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
    }
}

impl Panel {
    pub fn new(caption: &str, tone: Tone) -> Panel {
        let caption = if caption.is_empty() { Vec::new() } else { Line::split(caption, tone) };
        Panel { caption, ..Panel::default() }
    }

    /// Adds a shape, and returns its number.
    pub fn shape(&mut self, form: Form, text: &str, tone: Tone) -> usize {
        self.shapes.push(Shape { form, tone, lines: Line::split(text, tone), group: None });
        self.shapes.len() - 1
    }

    /// Adds a group, and returns its number.
    pub fn group(&mut self, title: &str, parent: Option<usize>) -> usize {
        let depth = parent.map_or(0, |parent| self.groups[parent].depth + 1);
        self.groups.push(Group { title: Line::split(title, Tone::Nonterminal), parent, depth });
        self.groups.len() - 1
    }

    pub fn arrow(&mut self, from: usize, to: usize, label: &str, tone: Tone) {
        self.link(from, to, label, tone, true);
    }

    pub fn line(&mut self, from: usize, to: usize, label: &str, tone: Tone) {
        self.link(from, to, label, tone, false);
    }

    fn link(&mut self, from: usize, to: usize, label: &str, tone: Tone, arrow: bool) {
        let label = if label.is_empty() { Vec::new() } else { Line::split(label, tone) };
        self.links.push(Link { from, to, label, arrow, tone });
    }

    /// Adds a hyperedge on the shapes `nodes`: an arrow if there are two, else a box with numbered tentacles.
    pub fn hyperedge(&mut self, label: &str, nodes: &[usize], tone: Tone) {
        if let [from, to] = *nodes {
            return self.arrow(from, to, label, tone);
        }
        let edge = self.shape(Form::Box, label, tone);
        for (port, &node) in nodes.iter().enumerate() {
            let (from, to) = if port == 0 { (node, edge) } else { (edge, node) };
            self.line(from, to, &(port + 1).to_string(), tone);
        }
    }
}
