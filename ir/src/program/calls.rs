//! Who calls whom, and how often.

use cranelift_entity::SecondaryMap;

use super::Summaries;
use crate::{Declarations, FunctionId, Linkage, Target};

pub(crate) struct CallGraph {
    /// The functions that can run, each after those that it calls, except in a recursion.
    pub postorder: Vec<FunctionId>,
    pub nodes: SecondaryMap<FunctionId, CallNode>,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct CallNode {
    /// Whether calls may come from where they cannot be seen: another unit, or a pointer.
    pub is_exposed: bool,
    /// Whether such a call may come while the program is running, which `main`'s does not.
    is_called_back: bool,
    /// Whether it closes a cycle of calls. Every cycle has one such function.
    pub is_recursive: bool,
    /// Whether it may run many times: from a loop, in a recursion or through a pointer.
    pub is_hot: bool,
    pub call_sites: u32,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Visit {
    #[default]
    NotYet,
    Open,
    Done,
}

impl CallGraph {
    pub fn of(
        declarations: &Declarations,
        summaries: &Summaries,
        whole_program: bool,
    ) -> CallGraph {
        let mut graph = CallGraph {
            postorder: Vec::new(),
            nodes: SecondaryMap::new(),
        };
        let mut visits = SecondaryMap::new();
        let mut exposed: Vec<(FunctionId, bool)> =
            entry_points(declarations, whole_program).collect();
        while let Some((id, is_called_back)) = exposed.pop() {
            graph.nodes[id].is_exposed = true;
            graph.nodes[id].is_called_back |= is_called_back;
            let found_from = graph.postorder.len();
            graph.search(id, summaries, &mut visits);
            let found = graph.postorder[found_from..]
                .iter()
                .filter_map(|&id| summaries[id].as_ref());
            exposed.extend(
                found
                    .flat_map(|summary| &summary.addresses_taken)
                    .map(|&id| (id, true)),
            );
        }
        graph.spread_heat(declarations, summaries);
        graph
    }

    fn search(
        &mut self,
        start: FunctionId,
        summaries: &Summaries,
        visits: &mut SecondaryMap<FunctionId, Visit>,
    ) {
        let mut path = Vec::new();
        let mut next = Some(start);
        loop {
            if let Some(id) = next
                && let Some(summary) = &summaries[id]
            {
                self.nodes[id].is_recursive |= visits[id] == Visit::Open;
                if visits[id] == Visit::NotYet {
                    visits[id] = Visit::Open;
                    path.push((id, summary.calls.iter().filter_map(|call| call.callee)));
                }
            }
            let Some((id, callees)) = path.last_mut() else {
                return;
            };
            next = callees.next();
            if let Some(callee) = next {
                self.nodes[callee].call_sites += 1;
            } else {
                visits[*id] = Visit::Done;
                self.postorder.push(*id);
                path.pop();
            }
        }
    }

    fn spread_heat(&mut self, declarations: &Declarations, summaries: &Summaries) {
        for &id in self.postorder.iter().rev() {
            let node = &mut self.nodes[id];
            node.is_hot |= node.is_recursive
                || (node.is_called_back && declarations.functions[id].name != "main");
            let is_hot = node.is_hot;
            for call in summaries[id].iter().flat_map(|summary| &summary.calls) {
                if let Some(callee) = call.callee {
                    self.nodes[callee].is_hot |= is_hot || call.in_loop;
                }
            }
        }
    }
}

/// The functions that data or the world outside refer to, and whether each is called back.
fn entry_points(
    declarations: &Declarations,
    whole_program: bool,
) -> impl Iterator<Item = (FunctionId, bool)> {
    let exported = (declarations.functions.iter())
        .filter(move |(_, it)| {
            it.linkage == Linkage::Weak
                || it.linkage == Linkage::Export && (!whole_program || it.name == "main")
        })
        .map(move |(id, _)| (id, !whole_program));
    let relocations = declarations
        .globals
        .values()
        .flat_map(|global| &global.relocations);
    exported.chain(
        relocations.filter_map(|relocation| match relocation.target {
            Target::Function(id) => Some((id, true)),
            _ => None,
        }),
    )
}
