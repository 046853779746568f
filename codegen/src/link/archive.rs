//! Chooses the members of archives that a program needs.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::Object;

/// Adds each member that is the first to define a missing name. It may then miss names itself.
pub(super) fn add_needed(objects: &mut Vec<Object>, members: Vec<Object>) {
    if members.is_empty() {
        return;
    }
    let mut providers = FxHashMap::default();
    for (index, member) in members.iter().enumerate().rev() {
        providers.extend(member.exports().map(|name| (name, index)));
    }
    let mut defined: FxHashSet<&str> = objects.iter().flat_map(Object::exports).collect();
    let mut wanted: Vec<&str> = objects.iter().flat_map(Object::imports).collect();
    wanted.push("main");
    let mut is_needed = vec![false; members.len()];
    while let Some(name) = wanted.pop() {
        if let Some(&index) = providers.get(name).filter(|_| !defined.contains(name)) {
            is_needed[index] = true;
            defined.extend(members[index].exports());
            wanted.extend(members[index].imports());
        }
    }
    let members = members.into_iter().zip(is_needed);
    objects.extend(members.filter_map(|(member, is_needed)| is_needed.then_some(member)));
}
