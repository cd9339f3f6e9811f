//! The geometry of a panel: how large its shapes are, and where its curves and labels go.

use super::layout::{self, Point, Room, Route, Span};
use super::model::{Flow, Form, Line, Link, Panel, Shape};

pub const FONT_SIZE: f64 = 13.0;
pub const LINE_HEIGHT: f64 = 17.0;

/// The width of a character in the common monospaced fonts.
const COLUMN: f64 = FONT_SIZE * 0.61;

/// The space between a link and its label.
const LABEL_GAP: f64 = 4.0;

/// How far a loop reaches from its shape, or from the label of the loop inside it.
const LOOP: f64 = 24.0;

/// The least width and height of an oval, and the least width of a box.
const MIN_OVAL: f64 = 28.0;
const MIN_BOX: f64 = 26.0;

/// An ellipse around a rectangle is this much larger: a little over the square root of 2.
const AROUND: f64 = 1.42;

/// The share of a shape's side over which its links fan out.
const FAN: f64 = 0.85;

/// How far from a shape's middle a loop leaves and comes back, and how far it bulges at most.
const LOOP_FOOT: f64 = 7.0;
const MAX_BULGE: f64 = 30.0;

/// A point or a size on the page.
pub type Xy = [f64; 2];

pub struct Scene {
    pub size: Xy,
    /// The centre and the size of each shape.
    pub shapes: Vec<(Xy, Xy)>,
    pub links: Vec<Curve>,
}

pub struct Curve {
    /// A start, then three points for each cubic Bézier segment.
    pub points: Vec<Xy>,
    /// The centre of the label.
    pub label: Xy,
}

pub fn text_size(lines: &[Line]) -> Xy {
    [lines.iter().map(Line::columns).max().unwrap_or(0) as f64 * COLUMN, lines.len() as f64 * LINE_HEIGHT]
}

fn shape_size(shape: &Shape) -> Xy {
    let [width, height] = text_size(&shape.lines);
    match shape.form {
        Form::Oval if shape.lines.len() == 1 => [f64::max(MIN_OVAL, width * 1.1 + 11.0), MIN_OVAL],
        Form::Oval => [width * AROUND + 8.0, height * AROUND],
        Form::Box => [f64::max(MIN_BOX, width + 14.0), height + 8.0],
        Form::Card => [width + 18.0, height + 12.0],
    }
}

impl Flow {
    fn to_layout(self, [x, y]: Xy) -> Point {
        if self == Flow::Down { Point { across: x, along: y } } else { Point { across: y, along: x } }
    }

    fn to_page(self, Point { across, along }: Point) -> Xy {
        if self == Flow::Down { [across, along] } else { [along, across] }
    }
}

/// A shape in the layout's terms.
#[derive(Clone, Copy)]
struct Outline {
    centre: Point,
    size: Point,
    oval: bool,
}

impl Outline {
    /// Where a link to `goal` leaves in the direction `sign`. Links fan out over the border in the order of their goals.
    fn exit(self, goal: Point, sign: f64) -> Point {
        let half = self.size.across / 2.0;
        let aside = goal.across - self.centre.across;
        let share = FAN * if self.oval { aside / (aside.abs() + half + 4.0) } else { aside / aside.hypot(FAN * half) };
        let rise = if self.oval { (1.0 - share * share).sqrt() } else { 1.0 } * self.size.along / 2.0;
        Point { across: self.centre.across + share * half, along: self.centre.along + sign * rise }
    }
}

pub fn arrange(panel: &Panel, flow: Flow) -> Result<Scene, String> {
    let sizes: Vec<Point> = panel.shapes.iter().map(|shape| flow.to_layout(shape_size(shape))).collect();
    let label_size = |link: &Link| flow.to_layout(text_size(&link.label));
    let mut rooms: Vec<Room> = sizes
        .iter()
        .map(|size| Room { before: size.across / 2.0, after: size.across / 2.0, along: size.along })
        .collect();
    let mut spans = Vec::new();
    let mut reaches = Vec::new();
    for link in &panel.links {
        let Point { across, along } = label_size(link);
        if link.from == link.to {
            let room = &mut rooms[link.from];
            reaches.push(room.after + LOOP);
            room.after += LOOP + LABEL_GAP + across;
            room.along = room.along.max(along);
        } else {
            let label = Room { before: 0.0, after: LABEL_GAP + across, along };
            spans.push(Span { from: link.from, to: link.to, label });
        }
    }
    let layout = layout::lay_out(&rooms, &spans)?;
    let outline = |shape: usize| Outline {
        centre: layout.shapes[shape],
        size: sizes[shape],
        oval: panel.shapes[shape].form == Form::Oval,
    };
    let mut routes = layout.routes.iter();
    let mut reaches = reaches.into_iter();
    let links = panel.links.iter().filter_map(|link| {
        let (points, mut label) = if link.from == link.to {
            around(outline(link.from), reaches.next()?)
        } else {
            routes.next().map(|route| {
                (between(outline(link.from), outline(link.to), route, !link.label.is_empty()), route.label)
            })?
        };
        label.across += LABEL_GAP + label_size(link).across / 2.0;
        Some(Curve {
            points: points.into_iter().map(|point| flow.to_page(point)).collect(),
            label: flow.to_page(label),
        })
    });
    Ok(Scene {
        size: flow.to_page(layout.size),
        links: links.collect(),
        shapes: layout.shapes.iter().zip(&sizes).map(|(&at, &size)| (flow.to_page(at), flow.to_page(size))).collect(),
    })
}

/// A loop that reaches so far from the shape's centre, and its outermost point.
fn around(shape: Outline, reach: f64) -> (Vec<Point>, Point) {
    let at =
        |across: f64, along: f64| Point { across: shape.centre.across + across, along: shape.centre.along + along };
    let side = shape.size.across / 2.0 * if shape.oval { 0.87 } else { 1.0 };
    let near = LOOP_FOOT;
    // An outer loop swings wide of the labels of those inside it.
    let bulge = f64::min(LOOP_FOOT + (reach - side) / 4.0, MAX_BULGE);
    let middle = (side + reach) / 2.0;
    let out = [at(side, -near), at(middle, -bulge), at(reach, -bulge), at(reach, 0.0)];
    let back = [at(reach, bulge), at(middle, bulge), at(side, near)];
    (out.into_iter().chain(back).collect(), at(reach, 0.0))
}

/// A curve that runs straight through each layer and bends only in the gaps, where it can hit nothing.
/// A short link between boxes that has no label, as in a tree, is a straight line.
fn between(from: Outline, to: Outline, route: &Route, labelled: bool) -> Vec<Point> {
    let stations = &route.stations;
    let last = stations.len() - 1;
    let sign = (stations[last].0.along - stations[0].0.along).signum();
    if last == 2 && !labelled && !from.oval && !to.oval {
        let mut points = vec![from.exit(to.centre, sign)];
        straight(&mut points, edge_of((to.centre, to.size.along), -sign));
        return points;
    }
    let mut points = leave(from, stations[0].1, edge_of(stations[1], -sign), sign);
    for pair in stations[1..last].windows(2) {
        straight(&mut points, edge_of(pair[0], sign));
        let start = edge_of(pair[0], sign);
        let end = edge_of(pair[1], -sign);
        let along = (start.along + end.along) / 2.0;
        points.extend([Point { along, ..start }, Point { along, ..end }, end]);
    }
    let exit = edge_of(stations[last - 1], sign);
    straight(&mut points, exit);
    points.extend(leave(to, stations[last].1, exit, -sign).into_iter().rev().skip(1));
    points
}

fn edge_of((point, thickness): (Point, f64), sign: f64) -> Point {
    Point { along: point.along + sign * thickness / 2.0, ..point }
}

fn straight(points: &mut Vec<Point>, end: Point) {
    let start = points[points.len() - 1];
    points.extend([start, end, end]);
}

/// The curve from a shape's border to `goal`, which lies beyond its layer in the direction `sign`.
fn leave(shape: Outline, thickness: f64, goal: Point, sign: f64) -> Vec<Point> {
    let start = shape.exit(goal, sign);
    let mut points = vec![start];
    let clear = edge_of((Point { along: shape.centre.along, ..start }, thickness), sign);
    if thickness - shape.size.along > 2.0 * LINE_HEIGHT {
        straight(&mut points, clear);
    }
    let start = points[points.len() - 1];
    let run = goal.along - start.along;
    let lean = (goal.across - start.across).clamp(-2.0 * run.abs(), 2.0 * run.abs()) * 0.4;
    let first = Point { across: start.across + lean, along: start.along + run * 0.45 };
    points.extend([first, Point { along: goal.along - run * 0.5, ..goal }, goal]);
    points
}
