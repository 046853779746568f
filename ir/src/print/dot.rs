//! The control-flow graphs in Graphviz's DOT language: a box for each block.

use atomc_diagnostics::Dot;

use super::{Printer, Used, heading};
use crate::{Exit, Module};

impl Module {
    pub fn to_dot(&self) -> String {
        let mut dot = Dot::new("control_flow", &["node [shape=box, fontname=monospace]"]);
        for (id, function) in self.definitions() {
            let (number, mut used) = (id.as_u32() as usize, Used::default());
            let mut printer = Printer::new(&self.declarations, function, &mut used);
            let title = heading(&self.declarations, id);
            dot.cluster(number, &title, |dot| printer.draw(number, dot));
        }
        dot.finish()
    }
}

impl Printer<'_> {
    fn draw(&mut self, number: usize, dot: &mut Dot) {
        for block in self.cfg.order.clone() {
            let (label, data) = (self.block(block).to_string(), &self.function.blocks[block]);
            let name = |block| format!("f{number}_{}", self.cfg.rank(block));
            dot.node(
                name(block),
                &label,
                data.cold.then_some("style=dashed").as_slice(),
            );
            for (index, edge) in data.edges.iter().enumerate() {
                dot.edge(name(block), name(edge.to), &edge_label(&data.exit, index));
            }
        }
    }
}

fn edge_label(exit: &Exit, index: usize) -> String {
    match (exit, index) {
        (Exit::Branch(_), 0) => "true".to_owned(),
        (Exit::Branch(_), _) => "false".to_owned(),
        (Exit::Switch(..), 0) => "default".to_owned(),
        (Exit::Switch(_, cases), _) => cases[index - 1].to_string(),
        _ => String::new(),
    }
}
