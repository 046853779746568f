//! Draws a [`Picture`] as SVG.
//!
//! The `layout-rs` crate places the boxes of a graph and routes its arrows. It reorders boxes to
//! avoid crossings, which would scramble a parse tree, so trees are placed here.

use std::fmt::Write;

use atomc_diagnostics::escape;
use layout::core::base::Orientation;
use layout::core::format::{ClipHandle, RenderBackend};
use layout::core::geometry::{Point, Position};
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;
use unicode_width::UnicodeWidthStr;

use super::html::html_text;
use super::picture::{Caption, Picture};
use crate::limit::Limit;

const ARROWS: Limit = Limit::new("drawing a graph", 300, "arrows");
const NODES: Limit = Limit::new("drawing a tree", 2000, "nodes");

/// The room that one character of the page's monospace font takes.
const LETTER: Point = Point { x: 7.9, y: 17.0 };
const PADDING: f64 = 8.0;
const GAP: f64 = 24.0;
/// A wide picture shrinks to fit the page, but only this far; then it scrolls.
const SMALLEST_SCALE: f64 = 0.6;

pub(super) fn draw(picture: &Picture) -> Result<String, Limit> {
    let mut canvas = Canvas {
        text: String::new(),
        corner: Point::zero(),
    };
    let centres = if picture.is_forest {
        NODES.check(picture.boxes.len())?;
        place_forest(picture, &mut canvas)
    } else {
        ARROWS.check(picture.arrows.len().max(picture.boxes.len()))?;
        place_graph(picture, &mut canvas)
    };
    picture
        .boxes
        .iter()
        .zip(centres)
        .for_each(|(caption, centre)| canvas.caption(caption, centre));
    let Point {
        x: width,
        y: height,
    } = canvas.corner.add(Point::splat(GAP));
    Ok(format!(
        "<svg role=\"img\" style=\"min-width: {:.0}px\" width=\"{width:.0}\" height=\"{height:.0}\" viewBox=\"0 0 {width:.0} {height:.0}\">\n{}</svg>",
        width * SMALLEST_SCALE,
        canvas.text
    ))
}

fn size(caption: &Caption) -> Point {
    let columns = caption
        .lines
        .iter()
        .map(|line| escape(line).width())
        .max()
        .unwrap_or(0);
    Point::new(
        columns as f64 * LETTER.x,
        caption.lines.len() as f64 * LETTER.y,
    )
    .add(Point::splat(2.0 * PADDING))
}

fn place_graph(picture: &Picture, canvas: &mut Canvas) -> Vec<Point> {
    if picture.boxes.is_empty() {
        return Vec::new();
    }
    let orientation = if picture.is_sideways {
        Orientation::LeftToRight
    } else {
        Orientation::TopToBottom
    };
    let mut graph = VisualGraph::new(orientation);
    let add = |caption| {
        let mut element = Element::create(
            ShapeKind::new_box(""),
            StyleAttr::simple(),
            orientation,
            size(caption),
        );
        element.pos = Position::new(
            Point::zero(),
            size(caption),
            Point::zero(),
            Point::splat(1.5 * GAP),
        );
        graph.add_node(element)
    };
    let handles: Vec<_> = picture.boxes.iter().map(add).collect();
    for arrow in &picture.arrows {
        graph.add_edge(
            Arrow::simple(&escape(&arrow.label)),
            handles[arrow.from],
            handles[arrow.to],
        );
    }
    graph.do_it(false, false, false, canvas);
    handles
        .iter()
        .map(|&handle| graph.pos(handle).center())
        .collect()
}

/// Gives each subtree a strip of its own, with its root in the middle. Children have lower
/// numbers than their parents.
fn place_forest(picture: &Picture, canvas: &mut Canvas) -> Vec<Point> {
    let sizes: Vec<_> = picture.boxes.iter().map(size).collect();
    let mut children = vec![Vec::new(); sizes.len()];
    let mut is_root = vec![true; sizes.len()];
    for arrow in &picture.arrows {
        children[arrow.from].push(arrow.to);
        is_root[arrow.to] = false;
    }
    let width_below = |node: usize, widths: &[f64]| -> f64 {
        children[node].iter().map(|&child| widths[child]).sum()
    };
    let mut widths = Vec::new();
    for (node, size) in sizes.iter().enumerate() {
        widths.push(width_below(node, &widths).max(size.x + GAP / 2.0));
    }
    let level = sizes.iter().map(|size| size.y).fold(0.0, f64::max) + GAP;
    let mut centres: Vec<Option<Point>> = vec![None; sizes.len()];
    let mut right_edge: f64 = (0..sizes.len())
        .filter(|&node| is_root[node])
        .map(|root| widths[root] + GAP)
        .sum();
    for node in (0..sizes.len()).rev() {
        let centre = *centres[node].get_or_insert_with(|| {
            right_edge -= widths[node] + GAP;
            Point::new(right_edge + GAP + widths[node] / 2.0, level / 2.0)
        });
        let mut left_edge = centre.x - width_below(node, &widths) / 2.0;
        for &child in &children[node] {
            let below = Point::new(left_edge + widths[child] / 2.0, centre.y + level);
            left_edge += widths[child];
            centres[child] = Some(below);
            canvas.line(
                Point::new(centre.x, centre.y + sizes[node].y / 2.0),
                Point::new(below.x, below.y - sizes[child].y / 2.0),
            );
        }
    }
    centres.into_iter().flatten().collect()
}

struct Canvas {
    text: String,
    /// The lower right corner of all that has been drawn.
    corner: Point,
}

impl Canvas {
    fn include(&mut self, point: Point) {
        self.corner = Point::new(self.corner.x.max(point.x), self.corner.y.max(point.y));
    }

    fn line(&mut self, from: Point, to: Point) {
        let _ = writeln!(
            self.text,
            "<path d=\"M{:.0} {:.0} L{:.0} {:.0}\"/>",
            from.x, from.y, to.x, to.y
        );
    }

    fn caption(&mut self, caption: &Caption, centre: Point) {
        let size = size(caption);
        let Point { x, y } = centre.sub(size.scale(0.5));
        self.include(centre.add(size.scale(0.5)));
        let class = if caption.is_alert {
            " class=\"alert\""
        } else {
            ""
        };
        let _ = writeln!(
            self.text,
            "<rect{class} x=\"{x:.0}\" y=\"{y:.0}\" width=\"{:.0}\" height=\"{:.0}\" rx=\"6\"/>",
            size.x, size.y
        );
        for (row, line) in caption.lines.iter().enumerate() {
            let middle = y + PADDING + (row as f64 + 0.5) * LETTER.y;
            let _ = writeln!(
                self.text,
                "<text x=\"{:.0}\" y=\"{middle:.0}\">{}</text>",
                x + PADDING,
                html_text(line)
            );
        }
    }
}

/// Takes the arrows and their labels from the layout. The boxes are drawn afterwards, on top.
impl RenderBackend for Canvas {
    fn draw_text(&mut self, at: Point, text: &str, _: &StyleAttr) {
        if !text.is_empty() {
            self.include(at.add(Point::new(text.width() as f64 * LETTER.x / 2.0, LETTER.y)));
            let _ = writeln!(
                self.text,
                "<text class=\"label\" x=\"{:.0}\" y=\"{:.0}\">{}</text>",
                at.x,
                at.y,
                html_text(text)
            );
        }
    }

    fn draw_arrow(
        &mut self,
        path: &[(Point, Point)],
        _: bool,
        (at_start, at_end): (bool, bool),
        _: &StyleAttr,
        _: Option<String>,
        _: &str,
    ) {
        let mut curve = String::new();
        for (index, &(first, second)) in path.iter().enumerate() {
            self.include(first);
            self.include(second);
            let (before, between) = [("M", "C"), ("", "")]
                .get(index)
                .copied()
                .unwrap_or(("S", ""));
            let _ = write!(
                curve,
                "{before}{:.0} {:.0} {between}{:.0} {:.0} ",
                first.x, first.y, second.x, second.y
            );
        }
        let marker = |wanted, end| {
            if wanted {
                format!(" marker-{end}=\"url(#head)\"")
            } else {
                String::new()
            }
        };
        let _ = writeln!(
            self.text,
            "<path d=\"{}\"{}{}/>",
            curve.trim_end(),
            marker(at_start, "start"),
            marker(at_end, "end")
        );
    }

    fn draw_rect(
        &mut self,
        _: Point,
        _: Point,
        _: &StyleAttr,
        _: Option<String>,
        _: Option<ClipHandle>,
    ) {
    }

    fn draw_line(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}

    fn draw_circle(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}

    fn create_clip(&mut self, _: Point, _: Point, _: usize) -> ClipHandle {
        0
    }
}
