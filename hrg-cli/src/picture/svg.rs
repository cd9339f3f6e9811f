//! Writes a picture as SVG, with our own layout.

use std::io::{self, Write};

use super::model::{Form, Group, Line, Link, Panel, Picture, Shape, Tone};
use super::scene::{self, Curve, Scene};
use super::sizes::{FONT_SIZE, LINE_HEIGHT, TITLE_INSET, Xy, text_size};

/// The space around a panel's content, and between panels.
const MARGIN: f64 = 14.0;

/// Panels stand side by side up to this width.
const PAGE_WIDTH: f64 = 900.0;

const ARROW_LENGTH: f64 = 9.0;

/// Half the width of an arrow's head, as a share of its length.
const ARROW_WING: f64 = 0.4;

/// A picture with everything in its place.
pub struct Page<'p> {
    size: Xy,
    frames: Vec<Frame<'p>>,
}

struct Frame<'p> {
    panel: &'p Panel,
    scene: Scene,
    corner: Xy,
    size: Xy,
}

impl<'p> Page<'p> {
    /// Fails with the limit that the picture passes.
    pub fn new(picture: &'p Picture) -> Result<Page<'p>, String> {
        let mut page = Page { size: [0.0; 2], frames: Vec::new() };
        let border = if picture.panels.len() > 1 { MARGIN } else { 0.0 };
        let mut corner = [border; 2];
        for panel in &picture.panels {
            let scene = scene::arrange(panel, picture.flow)?;
            let width = scene.size[0].max(text_size(&panel.caption)[0]) + 2.0 * MARGIN;
            let size = [width, scene.size[1] + caption_height(panel) + 2.0 * MARGIN];
            if corner[0] > border && corner[0] + width > PAGE_WIDTH {
                corner = [border, page.size[1]];
            }
            page.frames.push(Frame { panel, scene, corner, size });
            corner[0] += width + border;
            page.size = [page.size[0].max(corner[0]), page.size[1].max(corner[1] + size[1] + border)];
        }
        for row in page.frames.chunk_by_mut(|a, b| a.corner[1] == b.corner[1]) {
            let height = row.iter().map(|frame| frame.size[1]).fold(0.0, f64::max);
            row.iter_mut().for_each(|frame| frame.size[1] = height);
        }
        Ok(page)
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let [width, height] = self.size.map(|length| length.ceil().max(1.0));
        writeln!(
            out,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" font-family=\"DejaVu Sans Mono, Menlo, Consolas, monospace\" \
             font-size=\"{FONT_SIZE}\" xml:space=\"preserve\">"
        )?;
        writeln!(out, "<rect width=\"100%\" height=\"100%\" fill=\"#ffffff\"/>")?;
        for frame in &self.frames {
            if self.frames.len() > 1 {
                rectangle(frame.corner, frame.size, 6.0, "fill=\"none\" stroke=\"#d0d7de\"", out)?;
            }
            frame.write(out)?;
        }
        writeln!(out, "</svg>")
    }
}

fn caption_height(panel: &Panel) -> f64 {
    if panel.caption.is_empty() { 0.0 } else { text_size(&panel.caption)[1] + MARGIN }
}

impl Frame<'_> {
    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let Frame { panel, scene, corner, size } = self;
        let caption = text_size(&panel.caption);
        text(&panel.caption, [0, 1].map(|axis| corner[axis] + MARGIN + caption[axis] / 2.0), true, out)?;
        let x = corner[0] + (size[0] - scene.size[0]) / 2.0;
        let y = corner[1] + (size[1] + caption_height(panel) - scene.size[1]) / 2.0;
        writeln!(out, "<g transform=\"translate({x:.1} {y:.1})\">")?;
        for (group, &(centre, size)) in panel.groups.iter().zip(&scene.groups) {
            write_group(group, centre, size, out)?;
        }
        for (link, curve) in panel.links.iter().zip(&scene.links) {
            write_link(link, curve, out)?;
        }
        for (shape, &(centre, size)) in panel.shapes.iter().zip(&scene.shapes) {
            write_shape(shape, centre, size, out)?;
        }
        writeln!(out, "</g>")
    }
}

fn write_group(group: &Group, centre: Xy, size: Xy, out: &mut dyn Write) -> io::Result<()> {
    let corner = [0, 1].map(|axis| centre[axis] - size[axis] / 2.0);
    let style = format!("fill=\"{}\" stroke=\"{}\" stroke-width=\"0.8\"", group.fill(), Tone::Nonterminal.ink());
    rectangle(corner, size, 8.0, &style, out)?;
    let title = text_size(&group.title);
    text(&group.title, [0, 1].map(|axis| corner[axis] + TITLE_INSET[axis] + title[axis] / 2.0), true, out)
}

fn write_shape(shape: &Shape, [x, y]: Xy, size: Xy, out: &mut dyn Write) -> io::Result<()> {
    let tone = shape.tone;
    let style = format!("fill=\"{}\" stroke=\"{}\" stroke-width=\"{}\"", tone.fill(), tone.ink(), tone.pen());
    let [rx, ry] = size.map(|length| length / 2.0);
    match shape.form {
        Form::Oval => writeln!(out, "<ellipse cx=\"{x:.1}\" cy=\"{y:.1}\" rx=\"{rx:.1}\" ry=\"{ry:.1}\" {style}/>")?,
        Form::Box => rectangle([x - rx, y - ry], size, 0.0, &style, out)?,
        Form::Rounded => rectangle([x - rx, y - ry], size, 10.0, &style, out)?,
        Form::Card => rectangle([x - rx, y - ry], size, 6.0, &style, out)?,
    }
    text(&shape.lines, [x, y], shape.form == Form::Card, out)
}

fn rectangle([x, y]: Xy, [width, height]: Xy, radius: f64, style: &str, out: &mut dyn Write) -> io::Result<()> {
    writeln!(
        out,
        "<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" rx=\"{radius}\" {style}/>"
    )
}

fn write_link(link: &Link, curve: &Curve, out: &mut dyn Write) -> io::Result<()> {
    let ink = link.tone.ink();
    let mut points = curve.points.clone();
    let tip = points[points.len() - 1];
    let distance = |point: &Xy| f64::hypot(tip[0] - point[0], tip[1] - point[1]);
    if link.arrow
        && let Some(behind) = points.iter().rev().find(|point| distance(point) > 1.0)
    {
        let [dx, dy] = [0, 1].map(|axis| (tip[axis] - behind[axis]) / distance(behind) * ARROW_LENGTH);
        let x = tip[0] - dx;
        let y = tip[1] - dy;
        let corners = [tip, [x - dy * ARROW_WING, y + dx * ARROW_WING], [x + dy * ARROW_WING, y - dx * ARROW_WING]];
        writeln!(out, "<path d=\"M{}Z\" fill=\"{ink}\"/>", coordinates(&corners))?;
        // The line stops inside the head, whose point it would blunt.
        let length = points.len();
        for point in &mut points[length - 2..] {
            *point = [point[0] - dx * 0.7, point[1] - dy * 0.7];
        }
    }
    let start = coordinates(&points[..1]);
    let rest = coordinates(&points[1..]);
    let pen = link.tone.pen();
    writeln!(out, "<path d=\"M{start}C{rest}\" fill=\"none\" stroke=\"{ink}\" stroke-width=\"{pen}\"/>")?;
    text(&link.label, curve.label, false, out)
}

fn coordinates(points: &[Xy]) -> String {
    points.iter().map(|[x, y]| format!("{x:.1},{y:.1}")).collect::<Vec<_>>().join(" ")
}

fn text(lines: &[Line], centre: Xy, flush_left: bool, out: &mut dyn Write) -> io::Result<()> {
    let [width, height] = text_size(lines);
    let (x, anchor) = if flush_left { (centre[0] - width / 2.0, "") } else { (centre[0], " text-anchor=\"middle\"") };
    for (index, line) in lines.iter().enumerate() {
        let y = centre[1] - height / 2.0 + (index as f64 + 0.5) * LINE_HEIGHT + FONT_SIZE * 0.33;
        writeln!(
            out,
            "<text x=\"{x:.1}\" y=\"{y:.1}\"{anchor} fill=\"{}\">{}</text>",
            line.tone.ink(),
            line.markup("\\")
        )?;
    }
    Ok(())
}
