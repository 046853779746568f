//! Where the parts of a [`Picture`] go on a page.
//!
//! The `layout-rs` crate places the boxes of a graph and routes its arrows. It reorders boxes to
//! avoid crossings, which would scramble a parse tree, so trees are placed here.

use atomc_diagnostics::escape;
use layout::core::base::Orientation;
use layout::core::format::{ClipHandle, RenderBackend};
use layout::core::geometry::{Point, Position};
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;
use unicode_width::UnicodeWidthStr;

use super::picture::{Caption, Picture, Shape};
use crate::limit::Limit;

const ARROWS: Limit = Limit::new("drawing a graph", 300, "arrows");
const NODES: Limit = Limit::new("drawing a tree", 2000, "nodes");

/// The room that one character of the page's monospace font takes.
pub(super) const LETTER: Point = Point { x: 7.9, y: 17.0 };
const PADDING: f64 = 8.0;
const GAP: f64 = 24.0;

pub(super) struct Figure {
    pub size: Point,
    /// One for each box.
    pub centres: Vec<Point>,
    pub curves: Vec<Curve>,
    /// Each lies on its curve.
    pub labels: Vec<(Point, String)>,
}

pub(super) struct Curve {
    pub start: Point,
    /// Cubic Bézier segments: two control points and the end.
    pub segments: Vec<[Point; 3]>,
    /// Whether it has an arrowhead at its start, and at its end.
    pub heads: (bool, bool),
    /// In a tree, the boxes at its ends.
    pub joins: Option<(usize, usize)>,
}

impl Figure {
    pub fn new(picture: &Picture) -> Result<Figure, Limit> {
        let mut figure = Figure {
            size: Point::zero(),
            centres: Vec::new(),
            curves: Vec::new(),
            labels: Vec::new(),
        };
        figure.centres = if picture.is_forest {
            NODES.check(picture.boxes.len())?;
            place_forest(picture, &mut figure)
        } else {
            ARROWS.check(picture.arrows.len().max(picture.boxes.len()))?;
            place_graph(picture, &mut figure)
        };
        for (caption, centre) in picture.boxes.iter().zip(figure.centres.clone()) {
            figure.include(centre.add(size(caption).scale(0.5)));
        }
        figure.size = figure.size.add(Point::splat(GAP));
        Ok(figure)
    }

    fn include(&mut self, point: Point) {
        self.size = Point::new(self.size.x.max(point.x), self.size.y.max(point.y));
    }

    fn branch(&mut self, joins: (usize, usize), start: Point, end: Point) {
        self.curves.push(Curve {
            start,
            segments: vec![[start, end, end]],
            heads: (false, false),
            joins: Some(joins),
        });
    }
}

pub(super) fn text_size(caption: &Caption) -> Point {
    let widths = caption.lines.iter().map(|line| escape(line).width());
    let (columns, rows) = (widths.max().unwrap_or(0), caption.lines.len());
    Point::new(columns as f64 * LETTER.x, rows as f64 * LETTER.y)
}

pub(super) fn size(caption: &Caption) -> Point {
    let size = text_size(caption).add(Point::splat(2.0 * PADDING));
    match caption.shape {
        Shape::Box | Shape::Bare => size,
        Shape::Circle | Shape::DoubleCircle => Point::new(size.x.max(size.y), size.y).scale(1.15),
    }
}

fn place_graph(picture: &Picture, figure: &mut Figure) -> Vec<Point> {
    if picture.boxes.is_empty() {
        return Vec::new();
    }
    let orientation = if picture.is_sideways {
        Orientation::LeftToRight
    } else {
        Orientation::TopToBottom
    };
    let mut graph = VisualGraph::new(orientation);
    let add = |caption: &Caption| {
        let kind = match caption.shape {
            Shape::Box | Shape::Bare => ShapeKind::new_box(""),
            Shape::Circle | Shape::DoubleCircle => ShapeKind::new_circle(""),
        };
        let mut element = Element::create(kind, StyleAttr::simple(), orientation, size(caption));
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
        let mut drawn = Arrow::simple(&escape(&arrow.label));
        drawn.properties = Some(arrow.label.clone());
        graph.add_edge(drawn, handles[arrow.from], handles[arrow.to]);
    }
    graph.do_it(false, false, false, figure);
    handles
        .iter()
        .map(|&handle| graph.pos(handle).center())
        .collect()
}

/// Gives each subtree a strip of its own, with its root in the middle. Children have lower
/// numbers than their parents.
fn place_forest(picture: &Picture, figure: &mut Figure) -> Vec<Point> {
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
            figure.branch(
                (node, child),
                Point::new(centre.x, centre.y + sizes[node].y / 2.0),
                Point::new(below.x, below.y - sizes[child].y / 2.0),
            );
        }
    }
    centres.into_iter().flatten().collect()
}

/// Takes the arrows from the layout. It would set a label beside the place that it keeps free for
/// it, so each arrow carries its label here as its properties.
impl RenderBackend for Figure {
    fn draw_arrow(
        &mut self,
        path: &[(Point, Point)],
        _: bool,
        heads: (bool, bool),
        _: &StyleAttr,
        label: Option<String>,
        _: &str,
    ) {
        let (start, mut leaving) = path[0];
        let mut segments = Vec::new();
        for &(arriving, end) in &path[1..] {
            segments.push([leaving, arriving, end]);
            [leaving, arriving, end]
                .into_iter()
                .for_each(|it| self.include(it));
            leaving = end.scale(2.0).sub(arriving);
        }
        if let Some(label) = label.filter(|it| !it.is_empty()) {
            // The free place is the first point that the curve passes through.
            let place = segments[0][2];
            self.include(place.add(Point::new(label.width() as f64 * LETTER.x / 2.0, LETTER.y)));
            self.labels.push((place, label));
        }
        self.curves.push(Curve {
            start,
            segments,
            heads,
            joins: None,
        });
    }

    fn draw_text(&mut self, _: Point, _: &str, _: &StyleAttr) {}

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
