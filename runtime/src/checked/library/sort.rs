//! `qsort` and `bsearch`. They are written anew, because the comparison function needs tagged
//! pointers and the shadow must move with the elements. Both compare in the order that the GNU
//! library does, so that equal elements end up as they would without checks.

use core::ffi::c_int;

use atomc_contract::report::Refusal;

use crate::checked::list::List;
use crate::checked::record::Pointer;
use crate::checked::{local, memory};

type Function = extern "C" fn(Pointer, Pointer) -> c_int;

#[unsafe(export_name = "__atomc_checked_qsort")]
extern "C" fn qsort(items: Pointer, count: usize, size: usize, compare: Option<Function>) {
    if count < 2 || size == 0 {
        return;
    }
    let (start, total) = (
        items.argument(0).writable(count.saturating_mul(size)),
        (count * size) as u32,
    );
    let compare = checked(compare, 3);
    let is_set = memory::is_set(start, total);
    match size {
        4 if is_set && start.is_multiple_of(4) => sort_in_place::<u32>(items, count, compare),
        8 if is_set && start.is_multiple_of(8) => sort_in_place::<u64>(items, count, compare),
        _ => {
            let mut order = List::with_capacity(count);
            (0..count).for_each(|index| order.push(start + (index * size) as u32));
            let in_order =
                |left: &u32, right: &u32| compare(items.at(*left), items.at(*right)) <= 0;
            merge_sort(&mut order, &mut List::filled(0, count), &in_order);
            permute(start, &order, size as u32, 0);
            if !is_set {
                permute(start, &order, size as u32, memory::shadow(0));
            }
        }
    }
}

#[unsafe(export_name = "__atomc_checked_bsearch")]
extern "C" fn bsearch(
    key: Pointer,
    items: Pointer,
    count: usize,
    size: usize,
    compare: Option<Function>,
) -> Pointer {
    items.argument(1).readable(count.saturating_mul(size));
    let (mut low, mut high) = (0, count);
    while low < high {
        let middle = low.midpoint(high);
        let item = items.add((middle * size) as u32);
        match checked(compare, 4)(key, item) {
            0 => return item,
            ..0 => high = middle,
            1.. => low = middle + 1,
        }
    }
    Pointer::NULL
}

/// The program's comparison, with the checks that compiled code would make around a call.
fn checked(function: Option<Function>, position: u32) -> impl Fn(Pointer, Pointer) -> c_int {
    let call = move || Pointer::NULL.argument(position).fault();
    let function = function.unwrap_or_else(|| call().refuse(Refusal::NoComparison));
    move |left, right| {
        let order = function(left, right);
        if local::gave_no_result(function as usize) {
            call().no_result();
        }
        order
    }
}

fn sort_in_place<T: Copy + Default>(
    items: Pointer,
    count: usize,
    compare: impl Fn(Pointer, Pointer) -> c_int,
) {
    // SAFETY: the items are aligned and inside their object, and a comparison must not change them.
    let slice =
        unsafe { core::slice::from_raw_parts_mut(memory::raw::<T>(items.address()), count) };
    let pointer = |item: &T| items.at(core::ptr::from_ref(item) as usize as u32);
    let in_order = |left: &T, right: &T| compare(pointer(left), pointer(right)) <= 0;
    merge_sort(slice, &mut List::filled(T::default(), count), &in_order);
}

fn merge_sort<T: Copy>(items: &mut [T], spare: &mut [T], in_order: &impl Fn(&T, &T) -> bool) {
    let middle = items.len() / 2;
    if middle == 0 {
        return;
    }
    merge_sort(&mut items[..middle], spare, in_order);
    merge_sort(&mut items[middle..], spare, in_order);
    let (mut left, mut right, mut merged) = (0, middle, 0);
    while left < middle {
        let takes_left = right == items.len() || in_order(&items[left], &items[right]);
        spare[merged] = items[if takes_left { left } else { right }];
        left += usize::from(takes_left);
        right += usize::from(!takes_left);
        merged += 1;
    }
    // What is left of the second half is in its place already.
    items[..merged].copy_from_slice(&spare[..merged]);
}

/// Puts the elements at these addresses one after the other from `start` on, all `offset` higher.
fn permute(start: u32, order: &[u32], size: u32, offset: u32) {
    let mut sorted = List::<u8>::with_capacity(order.len() * size as usize);
    for &element in order {
        sorted.extend(memory::slice(element + offset, size));
    }
    memory::write_slice(start + offset, &sorted);
}
