//! A [`Document`] as one page that needs no script, no font and no network.

use std::fmt::Write;

use atomc_diagnostics::escape_xml;

use super::{Block, Document, Grid, svg};

const ARROWHEAD: &str = "<svg width=\"0\" height=\"0\" aria-hidden=\"true\"><marker id=\"head\" markerWidth=\"10\" \
    markerHeight=\"8\" refX=\"10\" refY=\"4\" orient=\"auto-start-reverse\"><path d=\"M0 0L10 4L0 8z\"/></marker></svg>";

/// How many characters of a table fit on a laptop's screen, and in smaller type on paper.
const PAGE_COLUMNS: usize = 120;

impl Document {
    pub fn html(&self, title: &str) -> String {
        let (mut links, mut body) = (String::new(), String::new());
        for (index, block) in self.blocks.iter().enumerate() {
            body += &match block {
                Block::Heading(text) => {
                    let _ = writeln!(links, "<a href=\"#part{index}\">{}</a>", escape_xml(text));
                    format!("<h2 id=\"part{index}\">{}</h2>\n", escape_xml(text))
                }
                Block::Paragraph(text) => format!("<p>{}</p>\n", escape_xml(text)),
                Block::Lines(lines) => format!(
                    "<pre>{}</pre>\n",
                    Vec::from_iter(lines.iter().map(|line| escape_xml(line))).join("\n")
                ),
                Block::Grid(grid) => grid.slices(PAGE_COLUMNS).iter().map(table).collect(),
                Block::Picture(picture) => match svg::draw(picture) {
                    Ok(drawing) => format!("<div class=\"scroll\">{drawing}</div>\n"),
                    Err(limit) => format!(
                        "<p>No picture: {limit}. <code>--format=dot</code> has no limit.</p>\n"
                    ),
                },
            };
        }
        let (title, style) = (escape_xml(title), include_str!("report.css"));
        format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <title>{title}</title>\n<style>\n{style}</style>\n</head>\n<body>\n\
             <h1>{title}</h1>\n<nav>\n{links}</nav>\n{ARROWHEAD}\n{body}</body>\n</html>\n"
        )
    }
}

fn table(grid: &Grid) -> String {
    let mut text = String::from("<div class=\"scroll\"><table>\n<thead><tr>");
    text.extend(
        grid.header
            .iter()
            .map(|cell| format!("<th>{}</th>", escape_xml(cell))),
    );
    text += "</tr></thead>\n";
    for (row, cells) in grid.rows.iter().enumerate() {
        text += "<tr>";
        for (column, cell) in cells.iter().enumerate() {
            let class = if grid.alerts.binary_search(&(row, column)).is_ok() {
                " class=\"alert\""
            } else {
                ""
            };
            let _ = write!(text, "<td{class}>{}</td>", escape_xml(cell));
        }
        text += "</tr>\n";
    }
    text + "</table></div>\n"
}
