//! Headings, paragraphs and tables, and their forms as aligned text and as Markdown.

use atomc_diagnostics::escape;
use unicode_width::UnicodeWidthStr;

use super::Picture;

/// One long cell should not push all other rows' next column off the screen.
const WIDEST_COLUMN: usize = 72;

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
    /// Shown in HTML only.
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

    fn lines(&self) -> Vec<String> {
        let rows: Vec<Vec<_>> = std::iter::once(&self.header)
            .chain(&self.rows)
            .map(|row| row.iter().map(|cell| escape(cell)).collect())
            .collect();
        let width_of = |column: usize| {
            rows.iter()
                .map(|row| row[column].width())
                .max()
                .unwrap_or(0)
                .min(WIDEST_COLUMN)
        };
        let widths: Vec<_> = (0..self.header.len()).map(width_of).collect();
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
    let mut result = String::new();
    for character in escape(text).chars() {
        if "\\`*_[]<>|&~$#!".contains(character) {
            result.push('\\');
        }
        result.push(character);
    }
    result
}
