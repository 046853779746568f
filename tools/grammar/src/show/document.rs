//! Headings, paragraphs and tables, and their forms as aligned text and as Markdown.

use atomc_diagnostics::escape;
use unicode_width::UnicodeWidthStr;

use super::Picture;

/// One long cell should not push all other rows' next column off the screen.
const WIDEST_COLUMN: usize = 72;
const FEW_COLUMNS: usize = 6;

#[derive(Default)]
pub struct Document {
    pub blocks: Vec<Block>,
}

pub enum Block {
    Heading(String),
    Paragraph(String),
    /// Lines whose spacing matters.
    Lines(Vec<String>),
    Grid(Grid),
    /// Shown in HTML and LaTeX only.
    Picture(Picture),
}

pub struct Grid {
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// The row and column of each cell that holds a conflict, in order.
    pub alerts: Vec<(usize, usize)>,
}

impl Grid {
    pub fn new(
        header: impl IntoIterator<Item = impl Into<String>>,
        rows: impl IntoIterator<Item = Vec<String>>,
    ) -> Grid {
        Grid {
            header: header.into_iter().map(Into::into).collect(),
            rows: rows.into_iter().collect(),
            alerts: Vec::new(),
        }
    }

    pub(super) fn widths(&self) -> Vec<usize> {
        let rows = || std::iter::once(&self.header).chain(&self.rows);
        let widest = |column: usize| rows().map(|row| escape(&row[column]).width()).max();
        (0..self.header.len()).filter_map(widest).collect()
    }

    /// Cuts a table of many columns into some that have `room` characters in a row. Each starts
    /// with the first column. A table of a few long columns stays whole, and its cells wrap.
    pub(super) fn slices(&self, room: usize) -> Vec<Grid> {
        let widths = self.widths();
        let (mut groups, mut used) = (vec![vec![0]], widths[0] + 3);
        for (column, width) in widths.iter().enumerate().skip(1) {
            if column > 1 && used + width + 3 > room && widths.len() > FEW_COLUMNS {
                groups.push(vec![0]);
                used = widths[0] + 3;
            }
            used += width + 3;
            groups.last_mut().expect("it starts with one").push(column);
        }
        let slice = |columns: Vec<usize>| {
            let pick = |row: &Vec<String>| columns.iter().map(|&it| row[it].clone()).collect();
            let moved = |&(row, column)| Some((row, columns.binary_search(&column).ok()?));
            Grid {
                header: pick(&self.header),
                rows: self.rows.iter().map(pick).collect(),
                alerts: self.alerts.iter().filter_map(moved).collect(),
            }
        };
        groups.into_iter().map(slice).collect()
    }

    fn lines(&self) -> Vec<String> {
        let rows: Vec<Vec<_>> = std::iter::once(&self.header)
            .chain(&self.rows)
            .map(|row| row.iter().map(|cell| escape(cell)).collect())
            .collect();
        let widths = Vec::from_iter(self.widths().into_iter().map(|it| it.min(WIDEST_COLUMN)));
        let line = |row: &Vec<String>| {
            let padded = row.iter().zip(&widths).map(|(cell, width)| {
                format!("{cell}{}  ", " ".repeat(width.saturating_sub(cell.width())))
            });
            padded.collect::<String>().trim_end().to_owned()
        };
        let mut lines: Vec<_> = rows.iter().map(line).collect();
        lines.insert(
            1,
            line(&widths.iter().map(|&width| "-".repeat(width)).collect()),
        );
        lines
    }

    fn markdown(&self) -> Vec<String> {
        let line = |row: &Vec<String>| {
            format!(
                "| {} |",
                row.iter()
                    .map(|cell| markdown_text(cell))
                    .collect::<Vec<_>>()
                    .join(" | ")
            )
        };
        let rule = format!("|{}", "---|".repeat(self.header.len()));
        [line(&self.header), rule]
            .into_iter()
            .chain(self.rows.iter().map(line))
            .collect()
    }
}

impl Document {
    fn with(mut self, block: Block) -> Document {
        self.blocks.push(block);
        self
    }

    pub fn heading(self, text: impl Into<String>) -> Document {
        self.with(Block::Heading(text.into()))
    }

    pub fn paragraph(self, text: impl Into<String>) -> Document {
        self.with(Block::Paragraph(text.into()))
    }

    pub fn lines(self, lines: Vec<String>) -> Document {
        if lines.is_empty() {
            self
        } else {
            self.with(Block::Lines(lines))
        }
    }

    pub fn grid(self, grid: Grid) -> Document {
        self.with(Block::Grid(grid))
    }

    pub fn picture(self, picture: Picture) -> Document {
        self.with(Block::Picture(picture))
    }

    pub fn then(mut self, other: Document) -> Document {
        self.blocks.extend(other.blocks);
        self
    }

    pub fn text(&self) -> String {
        self.join(|block| match block {
            Block::Heading(text) => vec![escape(text), "=".repeat(text.width())],
            Block::Paragraph(text) => vec![escape(text)],
            Block::Lines(lines) => lines.iter().map(|line| escape(line)).collect(),
            Block::Grid(grid) => grid.lines(),
            Block::Picture(_) => Vec::new(),
        })
    }

    pub fn markdown(&self) -> String {
        self.join(|block| match block {
            Block::Heading(text) => vec![format!("## {}", markdown_text(text))],
            Block::Paragraph(text) => vec![markdown_text(text)],
            // Indented code has no closing fence that a line could imitate.
            Block::Lines(lines) => lines
                .iter()
                .map(|line| format!("    {}", escape(line)))
                .collect(),
            Block::Grid(grid) => grid.markdown(),
            Block::Picture(_) => Vec::new(),
        })
    }

    fn join(&self, lines_of: impl Fn(&Block) -> Vec<String>) -> String {
        let blocks = self
            .blocks
            .iter()
            .map(lines_of)
            .filter(|lines| !lines.is_empty());
        blocks
            .map(|lines| lines.join("\n") + "\n")
            .collect::<Vec<_>>()
            .join("\n")
    }
}

fn markdown_text(text: &str) -> String {
    let mut result = "&nbsp;".repeat(text.len() - text.trim_start_matches(' ').len());
    for character in escape(text.trim_start_matches(' ')).chars() {
        if "\\`*_[]<>|&~$#!".contains(character) {
            result.push('\\');
        }
        result.push(character);
    }
    result
}
