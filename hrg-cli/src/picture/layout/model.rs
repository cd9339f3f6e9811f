//! What goes into a layout, what its phases pass on, and what comes out.

#[derive(Clone, Copy, Default)]
pub struct Point {
    pub across: f64,
    pub along: f64,
}

impl std::ops::Add for Point {
    type Output = Point;

    fn add(self, other: Point) -> Point {
        Point { across: self.across + other.across, along: self.along + other.along }
    }
}

/// The room that something takes around its anchor.
#[derive(Clone, Copy, Default)]
pub struct Room {
    pub before: f64,
    pub after: f64,
    pub along: f64,
}

impl Room {
    /// The room of something of this size whose anchor is its centre.
    pub fn around(size: Point) -> Room {
        Room { before: size.across / 2.0, after: size.across / 2.0, along: size.along }
    }
}

/// A link between two different shapes.
pub struct Span {
    pub from: usize,
    pub to: usize,
    pub label: Option<Room>,
}

#[derive(Default)]
pub struct Layout {
    pub size: Point,
    /// The anchor of each shape.
    pub shapes: Vec<Point>,
    pub routes: Vec<Route>,
}

/// The way of a link.
pub struct Route {
    /// From its source to its target: a point on each layer, with the thickness of that layer.
    pub stations: Vec<(Point, f64)>,
    pub label: Point,
}

impl Route {
    pub fn moved(&self, by: Point) -> Route {
        let stations = self.stations.iter().map(|&(point, thickness)| (point + by, thickness));
        Route { stations: stations.collect(), label: self.label + by }
    }
}

/// A shape or a bend.
#[derive(Default)]
pub struct Vertex {
    pub layer: usize,
    pub room: Room,
    pub bend: bool,
    /// Its neighbours on the layer before, and on the layer after.
    pub neighbours: [Vec<usize>; 2],
}

/// The vertices of a link from its source to its target, and the one among them that has the label.
pub struct Chain {
    pub vertices: Vec<usize>,
    pub label: usize,
}
