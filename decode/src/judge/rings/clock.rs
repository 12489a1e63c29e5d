//! Short pulses on SCLK.
//!
//! A healthy clock may be uneven, pause, change its speed or have one sample to a phase, and a
//! ringing one may ring at every edge. So ever shorter limits are tried, until the phases under one
//! are all far shorter than any that remain.

use lv52xx_sim::Protocol;

use super::block::{Block, Burst, Effect, Pace, Phase, SCLK, SDATA, is_far_shorter};

/// A byte has so many phases of each level with no pause among them.
const PHASES_IN_BYTE: usize = 7;

/// So many bursts are a pattern, and no accident of timing.
const MANY: usize = 16;

/// For the low phases and for the high ones.
type Lengths = [u64; 2];

pub fn settle(block: &mut Block) {
    let phases = block.phases(SCLK);
    let Some(usual_ns) = usual(&phases) else {
        return;
    };
    let usual_ns = |phase: &Phase| usual_ns[usize::from(phase.is_high)];
    // If every edge rings, the usual length is only what the ring leaves of a phase. But then the
    // edges look just like those of a faster clock, and the data must show which it is.
    let is_shorter = |it: &Phase| it.length_ns <= usual_ns(it) - usual_ns(it) / 5;
    let steady = without_pulses(block, &phases, is_shorter, data_keeps_pace).or_else(|| {
        let is_short = |it: &Phase| is_far_shorter(it.length_ns, usual_ns(it));
        without_pulses(block, &phases, is_short, |_| true)
    });
    if let Some(steady) = steady {
        *block = steady;
    }
}

fn without_pulses(
    block: &Block,
    phases: &[Phase],
    may_be_short: impl Fn(&Phase) -> bool,
    is_borne_out: impl Fn(&Block) -> bool,
) -> Option<Block> {
    let short = phases.iter().filter(|it| may_be_short(it));
    let mut lengths_ns: Vec<_> = short.map(|it| it.length_ns).collect();
    while let Some(&limit_ns) = lengths_ns.iter().max() {
        let bursts = Burst::all(phases, |it| it.length_ns <= limit_ns && may_be_short(it));
        let (cut, bursts): (Vec<_>, Vec<_>) =
            bursts.iter().partition(|&&it| is_cut(block, it, limit_ns));
        if bursts.is_empty() {
            break;
        }
        let mut steady = block.clone();
        cut.iter().for_each(|&it| steady.smooth(SCLK, it));
        for &burst in &bursts {
            steady.remove(SCLK, burst, Effect::SpoilsFrame);
        }
        if stand_out(&bursts, block, &steady)
            && is_borne_out(&steady)
            && !may_be_clocks(&bursts, block, &steady)
        {
            return Some(steady);
        }
        lengths_ns.retain(|&ns| ns < limit_ns - limit_ns / 5);
    }
    None
}

/// Whether the shortest bits last one period of the steady clock, and no frame is broken.
fn data_keeps_pace(steady: &Block) -> bool {
    let is_condition = |nth: usize| steady.bus == Protocol::I2c && steady.samples[nth].steady[SCLK];
    let mut bits = steady.phases(SDATA);
    bits.retain(|it| !is_condition(it.first) && !is_condition(it.last));
    let shortest_ns = bits.iter().map(|it| it.length_ns).min();
    let is_one_period =
        |(bit_ns, pace): (u64, Pace)| bit_ns.abs_diff(pace.period_ns) <= pace.period_ns / 4;
    shortest_ns.zip(steady.pace()).is_some_and(is_one_period) && steady.framing().broken == 0
}

/// The longest phases of the fastest byte. A ring does not lower them, as it leaves one of any
/// seven phases long. Nor does a pause raise them.
fn usual(phases: &[Phase]) -> Option<Lengths> {
    let of_level = |is_high: bool| {
        let alike = phases.iter().filter(|it| it.is_high == is_high);
        let lengths_ns: Vec<_> = alike.map(|it| it.length_ns).collect();
        let bytes = lengths_ns.windows(PHASES_IN_BYTE);
        let longest = bytes.filter_map(|byte| byte.iter().copied().max());
        longest.min().filter(|&ns| ns != u64::MAX)
    };
    Some([of_level(false)?, of_level(true)?])
}

/// At an end of the block, a burst may be part of a faster frame.
fn is_cut(block: &Block, burst: Burst<'_>, limit_ns: u64) -> bool {
    let time_ns = |nth: usize| block.samples[nth].time_ns();
    let margin_ns = (time_ns(burst.first()) - time_ns(0)).min(block.end_ns - time_ns(burst.last()));
    margin_ns <= 2 * limit_ns
}

fn stand_out(bursts: &[Burst<'_>], block: &Block, steady: &Block) -> bool {
    let phases = steady.phases(SCLK);
    if usual(&phases).is_none() {
        return false;
    }
    let shortest = |is_high: bool| {
        let alike = phases.iter().filter(|it| it.is_high == is_high);
        alike.map(|it| it.length_ns).min().unwrap_or(0)
    };
    let shortest_ns: Lengths = [false, true].map(shortest);
    let is_short = |it: &Phase| is_far_shorter(it.length_ns, shortest_ns[usize::from(it.is_high)]);

    // A pulse that stands alone may be a hasty clock, unless it splits a phase of the usual length,
    // or the frames are whole only without it.
    let splits_phase = |pulse: &Phase| {
        let around = phases.get(phases.partition_point(|it| it.last < pulse.last));
        let usual_ns = shortest_ns[usize::from(!pulse.is_high)];
        let split = pulse.length_ns.saturating_mul(4)..usual_ns.saturating_mul(2);
        around.is_some_and(|it| it.first < pulse.first && split.contains(&it.length_ns))
    };
    let is_sure = |burst: &Burst<'_>| match burst.0 {
        [alone] => alone.is_never_legal(steady.bus) || splits_phase(alone),
        _ => true,
    };
    let sure = bursts.iter().filter(|it| is_sure(it)).count();
    let mends = || block.framing().broken > 0 && steady.framing().is_perfect();
    bursts.iter().all(|it| it.pulses().all(is_short)) && (2 * sure >= bursts.len() || mends())
}

/// Whether the pulses may be legal, and the frames are the worse without them. Or there are many,
/// and the frames stay garbled, as they do if the samples are too few.
fn may_be_clocks(bursts: &[Burst<'_>], block: &Block, steady: &Block) -> bool {
    let mut pulses = bursts.iter().flat_map(|burst| burst.pulses());
    if pulses.any(|it| it.is_never_legal(block.bus)) {
        return false;
    }
    let (before, after) = (block.framing(), steady.framing());
    let stay_garbled = after.broken > after.whole.max(1) && 2 * after.broken > before.broken;
    before.broken == 0 && after.broken > 0 || bursts.len() >= MANY && stay_garbled
}
