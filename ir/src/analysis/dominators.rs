//! Dominance: block `a` dominates `b` if every path from the entry to `b` goes through `a`.
//!
//! The nearest dominator of each block is its parent in a tree. It is found here by Georgiadis's
//! variant of the algorithm of Lengauer and Tarjan (Semi-NCA), which stays quick on any graph
//! that `goto` makes.

use cranelift_entity::EntityRef;

use super::Cfg;
use crate::{Block, Function};

pub struct Dominators {
    /// The reachable blocks, each just before those that it dominates. Like [`Cfg::order`], it
    /// lists a block's predecessors first, except along an edge that closes a cycle.
    pub preorder: Vec<Block>,
    nodes: Vec<TreeNode>,
}

#[derive(Clone, Copy)]
struct TreeNode {
    parent: Block,

    /// The subtree is `preorder[first..first + size]`.
    first: u32,
    size: u32,
}

impl Dominators {
    pub fn of(function: &Function, cfg: &Cfg) -> Dominators {
        let blank = TreeNode {
            parent: Function::ENTRY,

            first: 0,
            size: 1,
        };
        let mut tree = Dominators {
            preorder: vec![Function::ENTRY; cfg.order.len()],
            nodes: vec![blank; function.blocks.len()],
        };
        let search = &cfg.search_tree;
        for (&(block, _), parent) in search.iter().zip(nearest_dominators(function, cfg)) {
            tree.nodes[block.index()].parent = search[parent].0;
        }
        tree.number(cfg);
        tree
    }

    /// The nearest strict dominator; for the entry, itself.
    pub fn parent(&self, block: Block) -> Block {
        self.nodes[block.index()].parent
    }

    /// Every block dominates itself.
    pub fn dominates(&self, above: Block, below: Block) -> bool {
        let above = self.nodes[above.index()];
        self.nodes[below.index()].first.wrapping_sub(above.first) < above.size
    }

    fn number(&mut self, cfg: &Cfg) {
        for &block in cfg.order[1..].iter().rev() {
            let TreeNode { parent, size, .. } = self.nodes[block.index()];
            self.nodes[parent.index()].size += size;
        }
        let mut next_child = vec![1; self.nodes.len()];
        for &block in &cfg.order[1..] {
            let TreeNode { parent, size, .. } = self.nodes[block.index()];
            let first = next_child[parent.index()];
            next_child[parent.index()] += size;
            next_child[block.index()] = first + 1;
            self.nodes[block.index()].first = first;
            self.preorder[first as usize] = block;
        }
    }
}

/// In this function a block is named by its place in the search tree.
///
/// The *semidominator* of a block is the earliest one that reaches it through later blocks only.
/// Its nearest dominator is the nearest dominator of its parent that is no later than that.
fn nearest_dominators(function: &Function, cfg: &Cfg) -> Vec<usize> {
    let search = &cfg.search_tree;
    let mut places = vec![0; function.blocks.len()];
    for (place, &(block, _)) in search.iter().enumerate() {
        places[block.index()] = place;
    }
    let mut parents: Vec<usize> = search.iter().map(|&(_, parent)| parent as usize).collect();
    let mut forest = Forest {
        links: parents.iter().copied().zip(0..).collect(),
        path: Vec::new(),
    };
    let mut semidominators = parents.clone();
    for place in (1..search.len()).rev() {
        for from in cfg.predecessors(search[place].0) {
            let earliest = forest.earliest(places[from.index()], place);
            semidominators[place] = semidominators[place].min(earliest);
        }
        forest.links[place].1 = semidominators[place];
    }
    for place in 1..search.len() {
        while parents[place] > semidominators[place] {
            parents[place] = parents[parents[place]];
        }
    }
    parents
}

/// The search tree, with shortcuts over the paths that have been walked before.
struct Forest {
    /// For each block: an ancestor, and the earliest semidominator on the way there.
    links: Vec<(usize, usize)>,
    path: Vec<usize>,
}

impl Forest {
    /// The earliest semidominator of `start` and of its ancestors after `limit`.
    fn earliest(&mut self, start: usize, limit: usize) -> usize {
        let mut top = start;
        while self.links[top].0 > limit {
            self.path.push(top);
            top = self.links[top].0;
        }
        while let Some(below) = self.path.pop() {
            let (ancestor, earliest) = self.links[top];
            self.links[below] = (ancestor, earliest.min(self.links[below].1));
            top = below;
        }
        self.links[start].1
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Edge;

    /// By the definition: the blocks that cannot be reached once `removed` leads nowhere.
    fn dominated_by(function: &Function, removed: Block) -> impl Fn(Block) -> bool {
        let mut cut = function.clone();
        cut.blocks[removed].edges.clear();
        let reached = Cfg::of(&cut).order;
        move |block| block == removed || !reached.contains(&block)
    }

    #[test]
    fn the_tree_agrees_with_the_definition_on_random_graphs() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let mut function = Function::new([]);
            let targets = Vec::from_iter((0..12).map(|_| function.new_block()));
            for data in function.blocks.values_mut() {
                let count = random.usize(1..=2);
                data.edges = (0..count)
                    .map(|_| Edge::to(targets[random.usize(..12)]))
                    .collect();
            }
            let cfg = Cfg::of(&function);
            let dominators = Dominators::of(&function, &cfg);
            for &above in &cfg.order {
                let is_dominated = dominated_by(&function, above);
                for &below in &cfg.order {
                    assert_eq!(dominators.dominates(above, below), is_dominated(below));
                }
            }
        }
    }
}
