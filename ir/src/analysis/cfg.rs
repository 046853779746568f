//! The control-flow graph: which blocks can run, in what order, and what leads to each.

use cranelift_entity::EntityRef;

use crate::{Block, Edge, Function};

/// Edge number `index` out of block `from`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EdgeId {
    pub from: Block,
    pub index: u32,
}

pub struct Cfg {
    /// The reachable blocks in reverse postorder: each comes before its successors, except along
    /// an edge that closes a cycle.
    pub order: Vec<Block>,
    ranks: Vec<u32>,
    /// The blocks in the order in which a depth-first search finds them, each with the place in
    /// this list of the block that it was found from.
    pub(super) search_tree: Vec<(Block, u32)>,
    /// Block `b`'s edges are `incoming[starts[b]..starts[b + 1]]`.
    starts: Vec<u32>,
    incoming: Vec<EdgeId>,
}

const UNREACHABLE: u32 = u32::MAX;

impl Cfg {
    pub fn of(function: &Function) -> Cfg {
        let (order, search_tree) = search(function, |_| false);
        let mut ranks = vec![UNREACHABLE; function.blocks.len()];
        let mut starts = vec![0; function.blocks.len() + 1];
        for (rank, &block) in order.iter().enumerate() {
            ranks[block.index()] = rank as u32;
            function.blocks[block]
                .successors()
                .for_each(|to| starts[to.index()] += 1);
        }
        // A counting sort: sum the counts to get each list's end, then fill it from there.
        for index in 1..starts.len() {
            starts[index] += starts[index - 1];
        }
        let blank = EdgeId {
            from: Function::ENTRY,
            index: 0,
        };
        let mut incoming = vec![blank; starts[function.blocks.len()] as usize];
        for &from in order.iter().rev() {
            for (index, edge) in function.blocks[from].edges.iter().enumerate().rev() {
                starts[edge.to.index()] -= 1;
                incoming[starts[edge.to.index()] as usize] = EdgeId {
                    from,
                    index: index as u32,
                };
            }
        }
        Cfg {
            order,
            ranks,
            search_tree,
            starts,
            incoming,
        }
    }

    /// Another reverse postorder, in which the edges of the `turned` blocks come last to first.
    pub(crate) fn order_with(function: &Function, turned: impl Fn(Block) -> bool) -> Vec<Block> {
        search(function, turned).0
    }

    /// The place of a reachable block in [`Cfg::order`].
    pub fn rank(&self, block: Block) -> u32 {
        self.ranks[block.index()]
    }

    /// The edges from reachable blocks into `block`, by the rank of their source.
    pub fn incoming(&self, block: Block) -> &[EdgeId] {
        &self.incoming[self.starts[block.index()] as usize..self.starts[block.index() + 1] as usize]
    }

    pub fn predecessors(&self, block: Block) -> impl DoubleEndedIterator<Item = Block> {
        self.incoming(block).iter().map(|edge| edge.from)
    }

    /// Whether an edge into `block` closes a cycle.
    pub fn starts_cycle(&self, block: Block) -> bool {
        self.incoming(block)
            .last()
            .is_some_and(|edge| self.rank(edge.from) >= self.rank(block))
    }

    pub fn has_cycle(&self) -> bool {
        self.order.iter().any(|&block| self.starts_cycle(block))
    }
}

impl Function {
    pub fn edge(&self, id: EdgeId) -> &Edge {
        &self.blocks[id.from].edges[id.index as usize]
    }

    pub(crate) fn edge_mut(&mut self, id: EdgeId) -> &mut Edge {
        &mut self.blocks[id.from].edges[id.index as usize]
    }
}

/// Gives the reverse postorder and the search tree. It follows the last edge first, so that in
/// reverse postorder the first edge comes first.
fn search(function: &Function, turned: impl Fn(Block) -> bool) -> (Vec<Block>, Vec<(Block, u32)>) {
    let mut order = Vec::with_capacity(function.blocks.len());
    let mut tree = Vec::with_capacity(function.blocks.len());
    let mut seen = vec![false; function.blocks.len()];
    let mut path = Vec::with_capacity(32);
    tree.push((Function::ENTRY, 0));
    path.push((
        Function::ENTRY,
        0,
        function.blocks[Function::ENTRY].successors(),
    ));
    while let Some((block, number, successors)) = path.last_mut() {
        let next = if turned(*block) {
            successors.next()
        } else {
            successors.next_back()
        };
        match next {
            Some(next) if std::mem::replace(&mut seen[next.index()], true) => {}
            Some(next) => {
                tree.push((next, *number));
                path.push((
                    next,
                    tree.len() as u32 - 1,
                    function.blocks[next].successors(),
                ));
            }
            None => {
                order.push(*block);
                path.pop();
            }
        }
    }
    order.reverse();
    (order, tree)
}
