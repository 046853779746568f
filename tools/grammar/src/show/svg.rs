//! Draws a [`Picture`] as SVG.

use std::fmt::Write;

use atomc_diagnostics::escape_xml;
use layout::core::geometry::Point;

use super::figure::{Curve, Figure, LETTER, size, text_size};
use super::picture::{Caption, Picture, Shape};
use crate::limit::Limit;

/// A wide picture shrinks to fit the page, but only this far; then it scrolls.
const SMALLEST_SCALE: f64 = 0.6;
/// Between the two lines round an accepting state.
const RING: f64 = 3.0;

pub(super) fn draw(picture: &Picture) -> Result<String, Limit> {
    draw_marked(picture, |part, _| part)
}

/// `mark` may wrap the text of each box and curve. It is told which boxes that part belongs to.
pub(super) fn draw_marked(
    picture: &Picture,
    mark: impl Fn(String, Option<(usize, usize)>) -> String,
) -> Result<String, Limit> {
    let figure = Figure::new(picture)?;
    let Point {
        x: width,
        y: height,
    } = figure.size;
    let mut text = format!(
        "<svg role=\"img\" style=\"--least: {:.0}px\" width=\"{width:.0}\" height=\"{height:.0}\" \
         viewBox=\"0 0 {width:.0} {height:.0}\">\n",
        width * SMALLEST_SCALE,
    );
    text.extend(figure.curves.iter().map(|it| mark(path(it), it.joins)));
    for (Point { x, y }, label) in &figure.labels {
        let label = escape_xml(label);
        let _ = writeln!(
            text,
            "<text class=\"label\" x=\"{x:.0}\" y=\"{y:.0}\">{label}</text>"
        );
    }
    text.extend(
        picture
            .boxes
            .iter()
            .zip(figure.centres)
            .enumerate()
            .map(|(index, (it, centre))| mark(caption(it, centre), Some((index, index)))),
    );
    Ok(text + "</svg>")
}

fn path(curve: &Curve) -> String {
    let at = |point: &Point| format!("{:.0} {:.0}", point.x, point.y);
    let segments = curve
        .segments
        .iter()
        .map(|it| format!(" C{}", it.each_ref().map(at).join(" ")));
    let heads = [(curve.heads.0, "start"), (curve.heads.1, "end")]
        .into_iter()
        .filter(|it| it.0);
    let heads = heads.map(|(_, end)| format!(" marker-{end}=\"url(#head)\""));
    let (segments, heads) = (String::from_iter(segments), String::from_iter(heads));
    format!("<path d=\"M{}{segments}\"{heads}/>\n", at(&curve.start))
}

fn caption(caption: &Caption, centre: Point) -> String {
    let (Point { x, y }, half) = (centre, size(caption).scale(0.5));
    let oval = |inset: f64| {
        let (rx, ry) = (half.x - inset, half.y - inset);
        format!("<ellipse cx=\"{x:.0}\" cy=\"{y:.0}\" rx=\"{rx:.0}\" ry=\"{ry:.0}\"/>\n")
    };
    let mut text = match caption.shape {
        Shape::Box => format!(
            "<rect{} x=\"{:.0}\" y=\"{:.0}\" width=\"{:.0}\" height=\"{:.0}\" rx=\"6\"/>\n",
            if caption.is_alert {
                " class=\"alert\""
            } else {
                ""
            },
            x - half.x,
            y - half.y,
            2.0 * half.x,
            2.0 * half.y,
        ),
        Shape::Circle => oval(0.0),
        Shape::DoubleCircle => oval(0.0) + &oval(RING),
        Shape::Bare => String::new(),
    };
    let corner = centre.sub(text_size(caption).scale(0.5));
    let (class, x) = match caption.shape {
        Shape::Box => ("", corner.x),
        _ => (" class=\"centred\"", x),
    };
    for (row, line) in caption.lines.iter().enumerate() {
        let y = corner.y + (row as f64 + 0.5) * LETTER.y;
        let _ = writeln!(
            text,
            "<text{class} x=\"{x:.0}\" y=\"{y:.0}\">{}</text>",
            escape_xml(line)
        );
    }
    text
}
