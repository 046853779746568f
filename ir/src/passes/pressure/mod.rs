//! Chooses what stays in memory where a function has more integers than registers.
//!
//! The register allocator knows little of how often a block runs. It favours values with dense
//! uses, and so pushes out the state of an interpreter for a temporary of a rare arm. This pass
//! hands out the registers by guessed frequencies, first those that survive a call, then the rest.
//! What gets none is stored and loaded in the IR, and the allocator has little left to decide.

mod gather;
mod lives;
mod rewrite;
mod webs;

use self::lives::{Lives, Span};
use self::webs::Web;
use super::dead_code;
use crate::analysis::Cfg;
use crate::{Context, Function, Registers, Value};

/// Registers for constants, and for what is loaded just to be used.
const SPARE: u16 = 2;
/// A loaded value stays in its register for this many instructions after each use.
const LINGER: u32 = 4;
/// The allocator itself saves a web round more calls than this, if all are cold.
const MOST_SAVES: usize = 24;

/// Where a web lives.
enum Home {
    /// In a register, and in memory during each of these calls. With each goes the live member.
    Register(Vec<(Value, Value)>),
    Memory,
}

pub(crate) fn run(function: &mut Function, context: Context) {
    gather::tests(function);
    if context.registers.keep_tags {
        gather::addresses(function);
    }
    dead_code::run(function, context);
    let cfg = Cfg::of(function);
    let Some(mut lives) = Lives::of(function, &cfg) else {
        return;
    };
    let mut webs = webs::find(function, &cfg, &mut lives);
    share_surviving(&lives, &mut webs, context.registers);
    share_all(&lives, &mut webs, context.registers);
    webs.retain(|web| !matches!(&web.home, Home::Register(saves) if saves.is_empty()));
    if !webs.is_empty() {
        rewrite::apply(function, &cfg, webs);
    }
}

/// Lets as many webs cross each call as it leaves registers. Any other is saved round that call,
/// or stays in memory if that costs less.
fn share_surviving(lives: &Lives, webs: &mut [Web], registers: Registers) {
    let crossed = |web: &Web| -> Vec<(usize, Value)> {
        let calls = |span: &Span| lives.calls_in(span).zip(std::iter::repeat(span.value));
        web.spans.iter().flat_map(calls).collect()
    };
    let cost = |calls: &[(usize, Value)]| -> f32 {
        let frequencies = calls.iter().map(|it| lives.calls[it.0].frequency);
        2.0 * frequencies.sum::<f32>()
    };
    let mut claims = Vec::new();
    for web in webs {
        let calls = crossed(web);
        if !calls.is_empty() {
            let saves = cost(&calls);
            claims.push((priority(web.traffic.min(saves), saves), (web, calls)));
        }
    }
    let mut taken = vec![0; lives.calls.len()];
    for (web, calls) in by_priority(claims) {
        let (full, free): (Vec<_>, Vec<_>) =
            (calls.into_iter()).partition(|it| taken[it.0] == registers.surviving);
        let are_many = full.len() > MOST_SAVES;
        let are_cold = full.iter().all(|it| lives.calls[it.0].is_cold);
        if cost(&full) >= web.traffic || (are_many && !are_cold) {
            web.home = Home::Memory;
            continue;
        }
        web.traffic -= cost(&full);
        free.iter().for_each(|it| taken[it.0] += 1);
        if !are_many {
            let saves = full.iter().map(|it| (lives.calls[it.0].value, it.1));
            web.home = Home::Register(saves.collect());
        }
    }
}

/// Sends webs to memory until no warm place has more than the registers can hold.
fn share_all(lives: &Lives, webs: &mut [Web], registers: Registers) {
    let limit = i32::from(registers.all - SPARE);
    let warm = lives.warm_frequencies.len();
    let places = |span: &Span| (span.start as usize).min(warm)..(span.end as usize).min(warm);
    let mut webs = Vec::from_iter(
        webs.iter_mut()
            .filter(|it| !matches!(it.home, Home::Memory)),
    );
    let count = |webs: &mut dyn Iterator<Item = &Web>| {
        let mut changes = vec![0; warm + 1];
        for range in webs.flat_map(|web| &web.spans).map(places) {
            changes[range.start] += 1;
            changes[range.end] -= 1;
        }
        running_sums(changes)
    };
    let wanted = count(&mut webs.iter().map(|it| &**it));
    let crowding = (wanted.iter().zip(&lives.warm_frequencies))
        .map(|(&count, &frequency)| if count > limit { frequency } else { 0.0 });
    let crowding = Vec::from_iter(crowding);
    let is_crowded = crowding.iter().map(|&it| i32::from(it > 0.0));
    let crowded_before = running_sums([0].into_iter().chain(is_crowded).collect());
    let is_open = |web: &Web| {
        let mut ranges = web.spans.iter().map(places);
        !web.is_dense() && ranges.any(|it| crowded_before[it.start] < crowded_before[it.end])
    };
    let mut taken = count(&mut webs.iter().map(|it| &**it).filter(|it| !is_open(it)));
    webs.retain(|it| is_open(it));
    let claims = webs.into_iter().map(|web| {
        let size = web.spans.iter().flat_map(|it| &crowding[places(it)]).sum();
        (priority(web.traffic, size), web)
    });
    for web in by_priority(claims.collect()) {
        let all = || web.spans.iter().flat_map(places);
        if all().any(|place| taken[place] >= limit) {
            web.home = Home::Memory;
        } else {
            all().for_each(|place| taken[place] += 1);
        }
    }
}

/// The gain for its size alone would let a temporary of a rare arm push out a busy variable.
fn priority(gain: f32, size: f32) -> f32 {
    gain / size * gain
}

fn by_priority<T>(mut claims: Vec<(f32, T)>) -> impl Iterator<Item = T> {
    claims.sort_by(|a, b| b.0.total_cmp(&a.0));
    claims.into_iter().map(|(_, claim)| claim)
}

fn running_sums(mut numbers: Vec<i32>) -> Vec<i32> {
    for index in 1..numbers.len() {
        numbers[index] += numbers[index - 1];
    }
    numbers
}
