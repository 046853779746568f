//! Directed graphs over numbers: `edges[node]` lists the nodes that `node` leads to.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;

/// The strongly connected components, each after all those that it leads to (Tarjan's
/// algorithm, with a stack of its own in place of recursion).
pub(crate) fn components(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    const UNSEEN: usize = 0;
    const FINISHED: usize = usize::MAX;
    // The lowest place in `open` (from 1) that each node is known to reach.
    let mut low = vec![UNSEEN; edges.len()];
    let (mut open, mut path, mut result) = (Vec::new(), Vec::new(), Vec::new());
    for root in 0..edges.len() {
        if low[root] == UNSEEN {
            open.push(root);
            low[root] = open.len();
            path.push((root, open.len(), 0));
        }
        while let Some(&mut (node, place, ref mut followed)) = path.last_mut() {
            match edges[node].get(*followed) {
                Some(&next) if low[next] == UNSEEN => {
                    open.push(next);
                    low[next] = open.len();
                    path.push((next, open.len(), 0));
                }
                Some(&next) => {
                    low[node] = low[node].min(low[next]);
                    *followed += 1;
                }
                None => {
                    path.pop();
                    if low[node] == place {
                        let component = open.split_off(place - 1);
                        component.iter().for_each(|&member| low[member] = FINISHED);
                        result.push(component);
                    }
                }
            }
        }
    }
    result
}

/// For each node, the index of its component.
pub(crate) fn component_numbers(edges: &[Vec<usize>]) -> Vec<usize> {
    let mut numbers = vec![0; edges.len()];
    for (number, component) in components(edges).iter().enumerate() {
        component
            .iter()
            .for_each(|&member| numbers[member] = number);
    }
    numbers
}

/// Grows each set until it includes the sets of all nodes in `includes[node]`.
///
/// The textbook repeats its passes until nothing changes. The nodes of one component end with
/// equal sets, so taking the components in order finds the same fixed point in a single pass.
pub(crate) fn least_fixed_point(sets: &mut [FixedBitSet], includes: &[Vec<usize>]) {
    let mut union = FixedBitSet::new();
    for component in components(includes) {
        union.clear();
        for &member in &component {
            union.union_with(&sets[member]);
            includes[member]
                .iter()
                .for_each(|&other| union.union_with(&sets[other]));
        }
        component
            .iter()
            .for_each(|&member| sets[member].clone_from(&union));
    }
}

/// A shortest path of at least one edge, with both its ends.
pub(crate) fn shortest_path(edges: &[Vec<usize>], from: usize, to: usize) -> Option<Vec<usize>> {
    let mut previous = vec![None; edges.len()];
    let mut queue = VecDeque::from([from]);
    while let Some(node) = queue.pop_front() {
        for &next in &edges[node] {
            if next == to {
                let mut path: Vec<_> =
                    std::iter::successors(Some(node), |&node| previous[node]).collect();
                path.reverse();
                path.push(to);
                return Some(path);
            }
            if next != from && previous[next].is_none() {
                previous[next] = Some(node);
                queue.push_back(next);
            }
        }
    }
    None
}

/// Some cycle, as a path whose two ends are the same node.
pub(crate) fn find_cycle(edges: &[Vec<usize>]) -> Option<Vec<usize>> {
    let component = component_numbers(edges);
    let on_cycle = |&node: &usize| {
        edges[node]
            .iter()
            .any(|&next| component[next] == component[node])
    };
    let node = (0..edges.len()).find(on_cycle)?;
    shortest_path(edges, node, node)
}
