//! Figures by program and compiler, and their ratios.

/// A figure of each compiler, such as its mean ratio to gcc.
pub type Ratios = Vec<(&'static str, f64)>;

pub struct Table {
    columns: Vec<&'static str>,
    rows: Vec<(String, Vec<f64>)>,
}

impl Table {
    pub fn new(columns: &[&'static str]) -> Table {
        Table {
            columns: columns.to_vec(),
            rows: Vec::new(),
        }
    }

    pub fn push(&mut self, name: impl Into<String>, figures: impl IntoIterator<Item = f64>) {
        self.rows.push((name.into(), figures.into_iter().collect()));
    }

    /// Each column's geometric mean, over the rows, of its ratio to the column `base`.
    pub fn mean_ratios(&self, base: &str) -> Ratios {
        let mean = |ratios: &[f64]| {
            (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
        };
        self.summarise(base, mean)
    }

    pub fn worst_ratios(&self, base: &str) -> Ratios {
        self.summarise(base, |ratios| ratios.iter().copied().fold(0.0, f64::max))
    }

    /// Empty if `base` was not measured.
    fn summarise(&self, base: &str, summary: impl Fn(&[f64]) -> f64) -> Ratios {
        let base = self.columns.iter().position(|&column| column == base);
        let Some(base) = base.filter(|_| !self.rows.is_empty()) else {
            return Vec::new();
        };
        let of_column = |(index, &name): (usize, &&'static str)| {
            let ratios: Vec<f64> = self
                .rows
                .iter()
                .map(|(_, row)| row[index] / row[base])
                .collect();
            (name, summary(&ratios))
        };
        self.columns.iter().enumerate().map(of_column).collect()
    }

    /// Prints the figures, and under them the mean ratios to each of `bases`.
    pub fn print(&self, title: &str, bases: &[&str]) {
        let mut lines = vec![line(
            "",
            self.columns.iter().map(|name| format!("`{name}`")),
        )];
        for (name, figures) in &self.rows {
            lines.push(line(name, figures.iter().copied().map(rounded)));
        }
        let mut summary = |label: String, ratios: Ratios| {
            if !ratios.is_empty() {
                lines.push(line(
                    &label,
                    ratios.into_iter().map(|(_, ratio)| rounded(ratio)),
                ));
            }
        };
        for base in bases {
            summary(format!("ratio to `{base}`"), self.mean_ratios(base));
        }
        if let Some(base) = bases.first().filter(|_| self.rows.len() > 1) {
            summary(format!("worst to `{base}`"), self.worst_ratios(base));
        }
        println!("\n### {title}\n\n{}", aligned(&lines));
    }
}

fn line(label: &str, cells: impl Iterator<Item = String>) -> Vec<String> {
    std::iter::once(label.to_owned()).chain(cells).collect()
}

/// To three significant digits, or a whole number.
pub fn rounded(figure: f64) -> String {
    let decimals = (2.0 - figure.log10().floor()).clamp(0.0, 4.0) as usize;
    format!("{figure:.decimals$}")
}

fn aligned(lines: &[Vec<String>]) -> String {
    let width = |column: usize| {
        lines
            .iter()
            .map(|line| line[column].len())
            .max()
            .unwrap_or(0)
    };
    let row = |cells: &Vec<String>| {
        let padded = cells.iter().enumerate().map(|(column, cell)| match column {
            0 => format!("| {cell:<0$} |", width(column)),
            _ => format!(" {cell:>0$} |", width(column)),
        });
        padded.collect::<String>()
    };
    let mut rows: Vec<String> = lines.iter().map(row).collect();
    let rules = (1..lines[0].len()).map(|column| "-".repeat(width(column) + 1) + ":|");
    rows.insert(
        1,
        format!(
            "|{}|{}",
            "-".repeat(width(0) + 2),
            rules.collect::<String>()
        ),
    );
    rows.join("\n")
}
