//! Random numbers, in the sequences of the GNU library.

use super::Function;
use crate::call::{Call, Outcome};

pub(super) fn find(name: &str) -> Option<Function> {
    Some(match name {
        "rand" | "random" => |call| Ok(call.state.generators.next().into()),
        "srand" | "srandom" => |call| {
            call.state.generators.seed(call.int(0));
            Ok(0)
        },
        "rand_r" => rand_r,
        "drand48" => |call| Ok((next_48(call) as f64 / (1_u64 << 48) as f64).to_bits()),
        "lrand48" => |call| Ok(next_48(call) >> 17),
        "srand48" => |call| {
            call.state.generators.state_48 = u64::from(call.word(0) as u32) << 16 | 0x330e;
            Ok(0)
        },
        _ => return None,
    })
}

const LAG: usize = 31;

pub(super) struct Generators {
    /// The latest numbers of `rand`, in a ring. Each is the sum of those 31 and 3 before it.
    ring: [u32; LAG],
    latest_but_two: usize,
    state_48: u64,
}

impl Generators {
    pub fn new() -> Generators {
        let mut generators = Generators {
            ring: [0; LAG],
            latest_but_two: 0,
            state_48: 0,
        };
        generators.seed(1);
        generators
    }

    fn seed(&mut self, seed: i32) {
        let mut number = i64::from(if seed == 0 { 1 } else { seed });
        for entry in &mut self.ring {
            *entry = number as u32;
            number = (16807 * number).rem_euclid(i32::MAX.into());
        }
        self.latest_but_two = 0;
        (0..10 * LAG).for_each(|_| _ = self.next());
    }

    fn next(&mut self) -> u32 {
        let oldest = (self.latest_but_two + 3) % LAG;
        self.ring[oldest] = self.ring[oldest].wrapping_add(self.ring[self.latest_but_two]);
        self.latest_but_two = (self.latest_but_two + 1) % LAG;
        self.ring[oldest] >> 1
    }
}

fn next_48(call: &mut Call) -> u64 {
    let state = &mut call.state.generators.state_48;
    *state = state.wrapping_mul(0x5_deec_e66d).wrapping_add(11) % (1 << 48);
    *state
}

/// Three steps of the generator in the C standard give the 31 bits.
fn rand_r(call: &mut Call) -> Outcome {
    let address = call.writable(call.pointer(0), 4)?;
    let mut state = call.memory.read(address, 4) as u32;
    let number = [11, 10, 10].into_iter().fold(0, |number, bits| {
        state = state.wrapping_mul(1_103_515_245).wrapping_add(12345);
        (number << bits) | ((state >> 16) % (1 << bits))
    });
    call.memory.store(address, 4, state.into());
    Ok(number.into())
}
