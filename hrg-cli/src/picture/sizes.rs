//! How large text and shapes are on the page.

use super::model::{Form, Line, Shape};

pub const FONT_SIZE: f64 = 13.0;
pub const LINE_HEIGHT: f64 = 17.0;

/// The width of a character in the common monospaced fonts.
const COLUMN: f64 = FONT_SIZE * 0.61;

/// The least width and height of an oval, and the least width of a box.
const MIN_OVAL: f64 = 28.0;
const MIN_BOX: f64 = 26.0;

/// An ellipse around a rectangle is this much larger: a little over the square root of 2.
const AROUND: f64 = 1.42;

/// From the corner of a group to its title.
pub const TITLE_INSET: Xy = [8.0, 4.0];

/// A point or a size on the page.
pub type Xy = [f64; 2];

pub fn text_size(lines: &[Line]) -> Xy {
    [lines.iter().map(Line::columns).max().unwrap_or(0) as f64 * COLUMN, lines.len() as f64 * LINE_HEIGHT]
}

pub fn shape_size(shape: &Shape) -> Xy {
    let [width, height] = text_size(&shape.lines);
    match shape.form {
        Form::Oval if shape.lines.len() == 1 => [f64::max(MIN_OVAL, width * 1.1 + 11.0), MIN_OVAL],
        Form::Oval => [width * AROUND + 8.0, height * AROUND],
        Form::Box => [f64::max(MIN_BOX, width + 14.0), height + 8.0],
        Form::Rounded => [width + 18.0, height + 8.0],
        Form::Card => [width + 18.0, height + 12.0],
    }
}
