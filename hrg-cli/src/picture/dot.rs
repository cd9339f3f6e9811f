//! Writes a picture as DOT, for Graphviz to lay out.

use std::io::{self, Write};

use super::model::{Flow, Form, Line, Panel, Picture, Shape, Tone};
use super::nesting::{self, Level, Member};

pub fn write(picture: &Picture, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "digraph {{")?;
    let direction = if picture.flow == Flow::Down { "TB" } else { "LR" };
    writeln!(out, "  graph [rankdir={direction}, fontname=monospace, fontsize=12, labelloc=t, labeljust=l];")?;
    writeln!(out, "  node [fontname=monospace, fontsize=12, width=0.35, height=0.35, margin=\"0.08,0.04\"];")?;
    writeln!(out, "  edge [fontname=monospace, fontsize=12, arrowsize=0.7];")?;
    let framed = picture.panels.len() > 1;
    // Graphviz stacks clusters from the bottom up.
    let mut panels: Vec<_> = picture.panels.iter().enumerate().collect();
    if picture.flow == Flow::Right {
        panels.reverse();
    }
    for (number, panel) in panels {
        if framed {
            writeln!(out, "  subgraph cluster_{number} {{\n    color=\"#d0d7de\";")?;
        }
        write_panel(panel, number, if framed { "    " } else { "  " }, out)?;
        if framed {
            writeln!(out, "  }}")?;
        }
    }
    writeln!(out, "}}")
}

fn write_panel(panel: &Panel, number: usize, indent: &str, out: &mut dyn Write) -> io::Result<()> {
    if let Some(first) = panel.caption.first() {
        writeln!(out, "{indent}label={}; fontcolor=\"{}\";", quoted(&panel.caption, true), first.tone.ink())?;
    }
    if panel.shapes.is_empty() {
        writeln!(out, "{indent}p{number} [label=\"\", style=invis];")?;
    }
    write_members(panel, &nesting::members(panel), Level::OUTERMOST, number, indent, out)?;
    for link in &panel.links {
        let label = quoted(&link.label, false);
        let head = if link.arrow { "" } else { ", dir=none" };
        writeln!(
            out,
            "{indent}p{number}_{} -> p{number}_{} [label={label}{head}{}];",
            link.from,
            link.to,
            pen(link.tone)
        )?;
    }
    Ok(())
}

/// Recurses as deep as groups are nested, which is limited.
fn write_members(
    panel: &Panel,
    members: &[Vec<Member>],
    level: Level,
    number: usize,
    indent: &str,
    out: &mut dyn Write,
) -> io::Result<()> {
    for &member in &members[level.0] {
        match member {
            Member::Shape(index) => writeln!(out, "{indent}p{number}_{index} [{}];", attributes(&panel.shapes[index]))?,
            Member::Group(index) => {
                let group = &panel.groups[index];
                let title = quoted(&group.title, false);
                let ink = Tone::Nonterminal.ink();
                let colours = format!("color=\"{ink}\"; fontcolor=\"{ink}\"; fillcolor=\"{}\"", group.fill());
                writeln!(out, "{indent}subgraph cluster_{number}_{index} {{")?;
                writeln!(out, "{indent}  label={title}; style=\"filled,rounded\"; {colours};")?;
                write_members(panel, members, Level::inside(Some(index)), number, &format!("{indent}  "), out)?;
                writeln!(out, "{indent}}}")?;
            }
        }
    }
    Ok(())
}

fn attributes(shape: &Shape) -> String {
    let form = match shape.form {
        Form::Oval => "shape=ellipse, style=filled",
        Form::Box => "shape=box, style=filled",
        Form::Card | Form::Rounded => "shape=box, style=\"filled,rounded\"",
    };
    format!("label={}, {form}, fillcolor=\"{}\"{}", shape_label(shape), shape.tone.fill(), pen(shape.tone))
}

fn pen(tone: Tone) -> String {
    match tone {
        Tone::Plain | Tone::Given => String::new(),
        _ => format!(", color=\"{0}\", fontcolor=\"{0}\", penwidth={1}", tone.ink(), tone.pen()),
    }
}

/// Only an HTML label can have lines of several colours.
fn shape_label(shape: &Shape) -> String {
    if shape.lines.iter().all(|line| line.tone.ink() == shape.tone.ink()) {
        return quoted(&shape.lines, shape.form == Form::Card);
    }
    let end = if shape.form == Form::Card { "<br align=\"left\"/>" } else { "<br/>" };
    let line = |line: &Line| format!("<font color=\"{}\">{} </font>{end}", line.tone.ink(), line.markup("\\\\"));
    format!("<{}>", shape.lines.iter().map(line).collect::<String>())
}

/// One string a line, since Graphviz limits the length of a string.
fn quoted(lines: &[Line], flush_left: bool) -> String {
    let piece = |(index, line): (usize, &Line)| match (flush_left, index + 1 < lines.len()) {
        (true, _) => format!("\"{}\\l\"", line.escaped()),
        (false, true) => format!("\"{}\\n\"", line.escaped()),
        (false, false) => format!("\"{}\"", line.escaped()),
    };
    if lines.is_empty() {
        "\"\"".to_owned()
    } else {
        lines.iter().enumerate().map(piece).collect::<Vec<_>>().join(" + ")
    }
}
