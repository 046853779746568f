//! The functions of `<string.h>` that work on strings, and their twins for wide strings.

use atomc_contract::report::Refusal;

use super::argument::{Character, WHOLE};
use super::errno::Errno;
use super::{Function, bytes};
use crate::call::{Argument, Call, KEPT, Outcome, Stop};
use crate::memory::Pointer;

pub(super) fn find(name: &str) -> Option<Function> {
    Some(match name {
        "stpcpy" => |call| append::<u8>(call, 0, WHOLE).map(|end| end.0),
        "strcasecmp" => |call| compare_measured(call, WHOLE, lower),
        "strncasecmp" => |call| compare_measured(call, call.word(2), lower),
        "strcasestr" => |call| find_part::<u8>(call, lower),
        "strcoll" => |call| compare_measured(call, WHOLE, same),
        "wcscoll" => |call| compare::<u32>(call, WHOLE, same),
        "strtok" => strtok,
        "strtok_r" => strtok_r::<u8>,
        "wcstok" => strtok_r::<u32>,
        "strsep" => strsep,
        "strerror" => |call| Ok(call.constant_string(Errno(call.int(0)).text().as_bytes())),
        _ if let Some(rest) = name.strip_prefix("wcs") => of_any_width::<u32>(rest)?,
        _ => of_any_width::<u8>(name.strip_prefix("str")?)?,
    })
}

fn of_any_width<C: Character>(name: &str) -> Option<Function> {
    Some(match name {
        "len" => |call| Ok(call.length::<C>(call.pointer(0), WHOLE)?.into()),
        "nlen" => |call| Ok(call.length::<C>(call.pointer(0), call.word(1))?.into()),
        "cpy" => |call| append::<C>(call, 0, WHOLE).map(|_| call.word(0)),
        "ncpy" => copy_padded::<C>,
        "cat" => |call| concatenate::<C>(call, WHOLE),
        "ncat" => |call| concatenate::<C>(call, call.word(2)),
        "cmp" => |call| compare::<C>(call, WHOLE, same),
        "ncmp" => |call| compare::<C>(call, call.word(2), same),
        "xfrm" => transform::<C>,
        "chr" => find_first::<C>,
        "rchr" => find_last::<C>,
        "str" => |call| find_part::<C>(call, same),
        "spn" => |call| Ok(span::<C>(call, call.pointer(0), true)?.into()),
        "cspn" => |call| Ok(span::<C>(call, call.pointer(0), false)?.into()),
        "pbrk" => |call| {
            let found = call
                .pointer(0)
                .skip::<C>(span::<C>(call, call.pointer(0), false)?);
            Ok(if call.first::<C>(found) == 0 {
                0
            } else {
                found.pointer.0
            })
        },
        _ => return None,
    })
}

fn same(character: u32) -> u32 {
    character
}

fn lower(character: u32) -> u32 {
    (character as u8).to_ascii_lowercase().into()
}

/// Puts the second argument after `kept` characters of the first, and gives the new end.
fn append<C: Character>(call: &mut Call, kept: u32, limit: u64) -> Outcome<Pointer> {
    let text = call.text_at::<C>(call.pointer(1), limit)?;
    call.store_string(call.pointer(0), kept, &text)?;
    Ok(call.pointer(0).skip::<C>(kept + text.len() as u32).pointer)
}

fn concatenate<C: Character>(call: &mut Call, limit: u64) -> Outcome {
    append::<C>(call, call.length::<C>(call.pointer(0), WHOLE)?, limit)?;
    Ok(call.word(0))
}

fn copy_padded<C: Character>(call: &mut Call) -> Outcome {
    let text = call.text_at::<C>(call.pointer(1), call.word(2))?;
    bytes::fill(call, 0, bytes::size::<C>(call))?;
    call.store_all(call.pointer(0), &text)?;
    Ok(call.word(0))
}

/// In the locales that there are, a string is its own key for sorting.
fn transform<C: Character>(call: &mut Call) -> Outcome {
    let mut text = call.text::<C>(1)?;
    text.push(0.into());
    call.fill_buffer(call.pointer(0), call.word(2), &text)?;
    Ok(text.len() as u64 - 1)
}

/// Reads no further than to the first difference.
fn compare<C: Character>(call: &Call, limit: u64, fold: impl Fn(u32) -> u32) -> Outcome {
    let [mut left, mut right] = [0, 1].map(|side| call.characters::<C>(call.pointer(side)));
    for count in 1..=limit {
        let bad = |side| call.bad_string(call.pointer(side), count as u32 * C::SIZE);
        let a = fold(left.next().ok_or_else(|| bad(0))?);
        let b = fold(right.next().ok_or_else(|| bad(1))?);
        if a != b || a == 0 {
            return Ok(difference::<C>(a, b));
        }
    }
    Ok(0)
}

fn compare_measured(call: &Call, limit: u64, fold: fn(u32) -> u32) -> Outcome {
    call.length::<u8>(call.pointer(0), limit)?;
    call.length::<u8>(call.pointer(1), limit)?;
    compare::<u8>(call, limit, fold)
}

pub(super) fn difference<C: Character>(a: u32, b: u32) -> u64 {
    match C::IS_WIDE {
        true => (a as i32).cmp(&(b as i32)) as u64,
        false => u64::from(a).wrapping_sub(b.into()),
    }
}

fn find_first<C: Character>(call: &mut Call) -> Outcome {
    let (text, wanted) = (call.pointer(0), C::of(call.word(1) as u32).into());
    let found = text.skip::<C>(call.search::<C>(text, WHOLE, |it| it == wanted || it == 0)?);
    Ok(if call.first::<C>(found) == wanted {
        found.pointer.0
    } else {
        0
    })
}

fn find_last<C: Character>(call: &mut Call) -> Outcome {
    let (mut text, wanted) = (call.text::<C>(0)?, C::of(call.word(1) as u32));
    text.push(0.into());
    let found = text.iter().rposition(|&it| it == wanted);
    Ok(found.map_or(0, |index| call.pointer(0).skip::<C>(index as u32).pointer.0))
}

/// The search of Knuth, Morris and Pratt, which reads each character once and none after the match.
fn find_part<C: Character>(call: &mut Call, fold: fn(u32) -> u32) -> Outcome {
    let part = Vec::from_iter(call.text::<C>(1)?.into_iter().map(|it| fold(it.into())));
    let text = call.pointer(0);
    if part.is_empty() {
        return call.length::<C>(text, 1).map(|_| text.pointer.0);
    }
    let advance = |fallbacks: &[usize], mut matched: usize, character: u32| {
        while matched > 0 && part[matched] != character {
            matched = fallbacks[matched - 1];
        }
        matched + usize::from(part[matched] == character)
    };
    let mut fallbacks = vec![0];
    for (index, &character) in part[1..].iter().enumerate() {
        fallbacks.push(advance(&fallbacks, fallbacks[index], character));
    }
    let mut matched = 0;
    let last = call.search::<C>(text, WHOLE, |character| {
        matched = advance(&fallbacks, matched, fold(character));
        matched == part.len() || character == 0
    })?;
    let start = || text.skip::<C>(last + 1 - matched as u32).pointer.0;
    Ok(if matched == 0 { 0 } else { start() })
}

/// How many characters at the start are all in the second argument, or all not in it.
fn span<C: Character>(call: &Call, text: Argument, is_inside: bool) -> Outcome<u32> {
    let set = call.text::<C>(1)?;
    call.search::<C>(text, WHOLE, |it| {
        it == 0 || set.contains(&C::of(it)) != is_inside
    })
}

fn strtok(call: &mut Call) -> Outcome {
    let kept = call.state.rest_of_text;
    if call.word(0) == 0 && kept.is_null() {
        return Err(Stop::refuse(Refusal::NoFirstText));
    }
    let (token, rest) = next_token::<u8>(call, |_| Ok(kept.0))?;
    call.state.rest_of_text = rest;
    Ok(token)
}

fn strtok_r<C: Character>(call: &mut Call) -> Outcome {
    let state = call.pointer(2);
    let (token, rest) = next_token::<C>(call, |call| call.load(state, 8))?;
    call.store(state, 8, rest.0)?;
    Ok(token)
}

fn strsep(call: &mut Call) -> Outcome {
    let state = call.pointer(0);
    let pointer = Pointer(call.load(state, 8)?);
    if !pointer.is_null() {
        let (_, rest) = cut::<u8>(call, Argument { pointer, ..state })?;
        call.store(state, 8, rest.map_or(0, |rest| rest.0))?;
    }
    Ok(pointer.0)
}

/// The next token or null, and where to go on.
fn next_token<C: Character>(
    call: &mut Call,
    kept: impl FnOnce(&Call) -> Outcome,
) -> Outcome<(u64, Pointer)> {
    let mut text = call.pointer(0);
    if text.pointer.is_null() {
        (text.pointer, text.position) = (Pointer(kept(call)?), KEPT);
    }
    let token = text.skip::<C>(span::<C>(call, text, true)?);
    if call.first::<C>(token) == 0 {
        return Ok((0, token.pointer));
    }
    let (end, rest) = cut::<C>(call, token)?;
    Ok((token.pointer.0, rest.unwrap_or(end)))
}

/// Ends the text at its first separator. Gives its end, and what follows if there was one.
fn cut<C: Character>(call: &mut Call, text: Argument) -> Outcome<(Pointer, Option<Pointer>)> {
    let end = text.skip::<C>(span::<C>(call, text, false)?);
    if call.first::<C>(end) == 0 {
        return Ok((end.pointer, None));
    }
    call.store(end, C::SIZE, 0)?;
    Ok((end.pointer, Some(end.skip::<C>(1).pointer)))
}
