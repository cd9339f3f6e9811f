//! The geometry of a panel: where its shapes, groups, curves and labels go.
//!
//! Floors are laid out from the inside, since a group is as large as its floor, and then placed from the outside.

use super::curves::{self, End, Outline};
use super::floors::{self, Floor, Item, Leg};
use super::layout::{self, Layout, Point, Room, Span};
use super::model::{Flow, Form, Link, Panel};
use super::nesting::{Level, Member};
use super::sizes::{TITLE_INSET, Xy, shape_size, text_size};

/// The space between a link and its label.
const LABEL_GAP: f64 = 4.0;

/// How far a loop reaches from its shape, or from the label of the loop inside it.
const LOOP: f64 = 24.0;

/// The space between a group's border and what lies in it.
const PADDING: f64 = 12.0;

pub struct Scene {
    pub size: Xy,
    /// The centre and the size of each shape.
    pub shapes: Vec<(Xy, Xy)>,
    /// And of each group.
    pub groups: Vec<(Xy, Xy)>,
    pub links: Vec<Curve>,
}

#[derive(Clone, Default)]
pub struct Curve {
    /// A start, then three points for each cubic Bézier segment.
    pub points: Vec<Xy>,
    /// The centre of the label.
    pub label: Xy,
}

impl Flow {
    fn to_layout(self, [x, y]: Xy) -> Point {
        if self == Flow::Down { Point { across: x, along: y } } else { Point { across: y, along: x } }
    }

    fn to_page(self, Point { across, along }: Point) -> Xy {
        if self == Flow::Down { [across, along] } else { [along, across] }
    }
}

pub fn arrange(panel: &Panel, flow: Flow) -> Result<Scene, String> {
    let mut stage = Stage::new(panel, flow);
    for level in (0..stage.floors.len()).rev().map(Level) {
        stage.sort_legs(level);
        stage.lay_out(level)?;
    }
    Ok(stage.place())
}

struct Stage<'p> {
    panel: &'p Panel,
    flow: Flow,
    floors: Vec<Floor>,
    shape_rooms: Vec<Room>,
    /// Each link that is a loop, and how far it reaches from the centre of its shape.
    loops: Vec<(usize, f64)>,
    /// For each level, once it is laid out: its layout, and the room that it takes on the floor around it.
    layouts: Vec<Layout>,
    level_rooms: Vec<Room>,
}

impl<'p> Stage<'p> {
    fn new(panel: &'p Panel, flow: Flow) -> Self {
        let floors = floors::floors(panel);
        let mut shape_rooms: Vec<Room> =
            panel.shapes.iter().map(|shape| Room::around(flow.to_layout(shape_size(shape)))).collect();
        let mut loops = Vec::new();
        for (number, link) in panel.links.iter().enumerate().filter(|(_, link)| link.from == link.to) {
            let label = flow.to_layout(text_size(&link.label));
            let room = &mut shape_rooms[link.from];
            loops.push((number, room.after + LOOP));
            room.after += LOOP + LABEL_GAP + label.across;
            room.along = room.along.max(label.along);
        }
        let layouts = floors.iter().map(|_| Layout::default()).collect();
        let level_rooms = vec![Room::default(); floors.len()];
        Stage { panel, flow, floors, shape_rooms, loops, layouts, level_rooms }
    }

    fn label_size(&self, link: &Link) -> Point {
        self.flow.to_layout(text_size(&link.label))
    }

    /// A layout keeps the order of links where it can, so those of a group go in the order of their ports.
    fn sort_legs(&mut self, level: Level) {
        let Floor { items, legs } = &mut self.floors[level.0];
        let across = |leg: &Leg| {
            let port = |end: usize| match items[leg.ends[end]].1 {
                Item::Member(Member::Group(group)) => Some((Level::inside(Some(group)), leg.ports[end]?)),
                _ => None,
            };
            port(0).or(port(1)).map_or(0.0, |(inside, port)| self.layouts[inside.0].shapes[port].across)
        };
        legs.sort_by(|a, b| across(a).total_cmp(&across(b)));
    }

    fn lay_out(&mut self, level: Level) -> Result<(), String> {
        let Floor { items, legs } = &self.floors[level.0];
        let room = |item| match item {
            Item::Title => {
                let title = level.group().map_or([0.0; 2], |group| text_size(&self.panel.groups[group].title));
                Room::around(self.flow.to_layout([title[0] - TITLE_INSET[0], title[1] - TITLE_INSET[1]]))
            }
            Item::Member(Member::Shape(shape)) => self.shape_rooms[shape],
            Item::Member(Member::Group(group)) => self.level_rooms[Level::inside(Some(group)).0],
            Item::Port => Room::default(),
        };
        let span = |leg: &Leg| {
            let Point { across, along } = self.label_size(&self.panel.links[leg.link]);
            let label = leg.is_middle.then_some(Room { before: 0.0, after: LABEL_GAP + across, along });
            Span { from: leg.ends[0], to: leg.ends[1], label }
        };
        let rooms: Vec<_> = items.iter().map(|&(layer, item)| (layer, room(item))).collect();
        let layout = layout::lay_out(&rooms, &legs.iter().map(span).collect::<Vec<_>>())?;

        // The floor around it lines up the middle of its ports with its neighbours, so that a sequence runs straight.
        let ports = items.iter().zip(&layout.shapes).filter(|((_, item), _)| matches!(item, Item::Port));
        let ports: Vec<f64> = ports.map(|(_, at)| at.across).collect();
        let anchor =
            if ports.is_empty() { layout.size.across / 2.0 } else { ports.iter().sum::<f64>() / ports.len() as f64 };
        let ends_with_ports = matches!(items.iter().max_by_key(|(layer, _)| layer), Some((_, Item::Port)));
        self.level_rooms[level.0] = Room {
            before: PADDING + anchor,
            after: layout.size.across - anchor + PADDING,
            along: layout.size.along + if ends_with_ports { 0.0 } else { PADDING },
        };
        self.layouts[level.0] = layout;
        Ok(())
    }

    fn place(&self) -> Scene {
        let Stage { panel, flow, .. } = *self;
        // Where each level's own coordinates begin, and the centre of each shape.
        let mut origins = vec![Point::default(); self.floors.len()];
        let mut centres = vec![Point::default(); panel.shapes.len()];
        let mut groups = vec![Default::default(); panel.groups.len()];
        for (level, floor) in self.floors.iter().enumerate() {
            for (&(_, item), &anchor) in floor.items.iter().zip(&self.layouts[level].shapes) {
                let anchor = anchor + origins[level];
                match item {
                    Item::Member(Member::Shape(shape)) => centres[shape] = anchor,
                    Item::Member(Member::Group(group)) => {
                        let inside = Level::inside(Some(group)).0;
                        let Room { before, after, along } = self.level_rooms[inside];
                        origins[inside] = anchor + Point { across: PADDING - before, along: -along / 2.0 };
                        let centre = anchor + Point { across: (after - before) / 2.0, along: 0.0 };
                        groups[group] = (flow.to_page(centre), flow.to_page(Point { across: before + after, along }));
                    }
                    Item::Title | Item::Port => {}
                }
            }
        }
        let outlines = panel.shapes.iter().zip(centres).map(|(shape, centre)| Outline {
            centre,
            size: flow.to_layout(shape_size(shape)),
            oval: shape.form == Form::Oval,
        });
        let outlines: Vec<Outline> = outlines.collect();
        Scene {
            size: flow.to_page(self.layouts[Level::OUTERMOST.0].size),
            links: self.curves(&origins, &outlines),
            shapes: outlines.iter().map(|shape| (flow.to_page(shape.centre), flow.to_page(shape.size))).collect(),
            groups,
        }
    }

    fn curves(&self, origins: &[Point], outlines: &[Outline]) -> Vec<Curve> {
        let links = &self.panel.links;
        let mut curves = vec![Curve::default(); links.len()];
        let mut extend = |link: usize, points: Vec<Point>, label: Option<Point>| {
            let curve = &mut curves[link];
            // A leg begins where the one before has ended.
            let fresh = points.into_iter().skip(usize::from(!curve.points.is_empty()));
            curve.points.extend(fresh.map(|point| self.flow.to_page(point)));
            if let Some(label) = label {
                let aside = LABEL_GAP + self.label_size(&links[link]).across / 2.0;
                curve.label = self.flow.to_page(label + Point { across: aside, along: 0.0 });
            }
        };
        for &(link, reach) in &self.loops {
            let (points, label) = curves::around(outlines[links[link].from], reach);
            extend(link, points, Some(label));
        }

        let port = |level: usize, item: usize| End::Port(self.layouts[level].shapes[item] + origins[level]);
        let mut legs = Vec::new();
        for (level, floor) in self.floors.iter().enumerate() {
            legs.extend(floor.legs.iter().zip(&self.layouts[level].routes).map(|(leg, route)| (level, leg, route)));
        }
        legs.sort_by_key(|(_, leg, _)| leg.nth);
        for (level, leg, route) in legs {
            let [from, to] = [0, 1].map(|end| match (self.floors[level].items[leg.ends[end]].1, leg.ports[end]) {
                (Item::Member(Member::Shape(shape)), _) => End::Shape(outlines[shape]),
                (Item::Member(Member::Group(group)), Some(inner)) => port(Level::inside(Some(group)).0, inner),
                _ => port(level, leg.ends[end]),
            });
            let route = route.moved(origins[level]);
            let is_bare_line = links[leg.link].label.is_empty() && !links[leg.link].arrow;
            extend(leg.link, curves::between(from, to, &route, is_bare_line), leg.is_middle.then_some(route.label));
        }
        curves
    }
}
