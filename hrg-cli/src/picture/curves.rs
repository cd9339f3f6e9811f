//! The curves of links: a start, then three points for each cubic Bézier segment.

use super::layout::{Point, Route};
use super::sizes::LINE_HEIGHT;

/// The share of a shape's side over which its links fan out.
const FAN: f64 = 0.85;

/// How far from a shape's middle a loop leaves and comes back, and how far it bulges at most.
const LOOP_FOOT: f64 = 7.0;
const MAX_BULGE: f64 = 30.0;

/// Where a curve ends.
#[derive(Clone, Copy)]
pub enum End {
    /// Anywhere on the border of a shape.
    Shape(Outline),
    /// Where it crosses the border of a group.
    Port(Point),
}

/// A shape in the layout's terms.
#[derive(Clone, Copy)]
pub struct Outline {
    pub centre: Point,
    pub size: Point,
    pub oval: bool,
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

/// A loop that reaches so far from the shape's centre, and its outermost point.
pub fn around(shape: Outline, reach: f64) -> (Vec<Point>, Point) {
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
/// A short line between boxes, as in a tree, is straight.
pub fn between(from: End, to: End, route: &Route, is_bare_line: bool) -> Vec<Point> {
    let stations = &route.stations;
    let last = stations.len() - 1;
    let sign = (stations[last].0.along - stations[0].0.along).signum();
    if let (End::Shape(from), End::Shape(to)) = (from, to)
        && last == 2
        && is_bare_line
        && !(from.oval || to.oval)
    {
        let mut points = vec![from.exit(to.centre, sign)];
        straight(&mut points, edge_of((to.centre, to.size.along), -sign));
        return points;
    }
    // A shape aims its link at the next layer, or at the very port if that lies there.
    let goal = |end: End, station: usize, sign: f64| match end {
        End::Port(port) if last == 1 => port,
        _ => edge_of(stations[station], -sign),
    };
    let mut points = leave(from, stations[0], goal(to, 1, sign), sign);
    let mut is_free = is_free_end(from, &points);
    for &station in &stations[1..last] {
        swing(&mut points, edge_of(station, -sign), [std::mem::take(&mut is_free), false]);
        straight(&mut points, edge_of(station, sign));
    }
    let mut arrival = leave(to, stations[last], goal(from, last - 1, -sign), -sign);
    arrival.reverse();
    swing(&mut points, arrival[0], [is_free, is_free_end(to, &arrival)]);
    points.extend(&arrival[1..]);
    points
}

/// Whether a curve may meet this end at a slant, because nothing straight goes on from it.
fn is_free_end(end: End, way_out: &[Point]) -> bool {
    matches!(end, End::Shape(_)) && way_out.len() == 1
}

fn edge_of((point, thickness): (Point, f64), sign: f64) -> Point {
    Point { along: point.along + sign * thickness / 2.0, ..point }
}

fn straight(points: &mut Vec<Point>, end: Point) {
    let start = points[points.len() - 1];
    if start.along != end.along || start.across != end.across {
        points.extend([start, end, end]);
    }
}

/// Crosses the gap between two layers. At an end that is not free, the curve runs along the layers, to have no corner.
fn swing(points: &mut Vec<Point>, end: Point, is_free: [bool; 2]) {
    let start = points[points.len() - 1];
    let along = (start.along + end.along) / 2.0;
    let reach = 2.0 * (end.along - start.along).abs();
    let lean =
        is_free.map(|is_free| if is_free { (end.across - start.across).clamp(-reach, reach) * 0.4 } else { 0.0 });
    points.extend([
        Point { across: start.across + lean[0], along },
        Point { across: end.across - lean[1], along },
        end,
    ]);
}

/// The way from an end out of its layer, towards `goal`, which lies in the direction `sign`.
fn leave(end: End, layer: (Point, f64), goal: Point, sign: f64) -> Vec<Point> {
    let start = match end {
        End::Shape(shape) => shape.exit(goal, sign),
        End::Port(port) => port,
    };
    let mut points = vec![start];
    let clear = Point { across: start.across, ..edge_of(layer, sign) };
    if (clear.along - start.along) * sign > LINE_HEIGHT {
        straight(&mut points, clear);
    }
    points
}
