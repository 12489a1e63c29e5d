//! Short pulses on SDATA. A bit lasts a clock period, so these are no bits.

use lv52xx_sim::Protocol;

use super::block::{Block, Burst, Effect, Pace, Phase, SCLK, SDATA, SDEN, is_far_shorter};

/// The data's hold time is the same.
const SETUP_NS: u64 = 60;

/// A legal interval never measures only half of its length.
const SAMPLING_WINDOW_NS: u64 = SETUP_NS / 2;

pub fn settle(block: &mut Block, pace: Pace) {
    let phases = block.phases(SDATA);
    let bursts = Burst::all(&phases, |it| it.length_ns <= pace.period_ns / 3);
    if block.bus == Protocol::I2c {
        return settle_i2c(block, &bursts, pace);
    }
    // Firmware may set the data only just around the clock's pulse.
    let is_no_bit = |it: &Phase| is_far_shorter(it.length_ns, pace.phase_ns);
    let mut doubtful = Vec::new();
    let is_coarse = block.gaps_ns().all(|ns| ns >= SETUP_NS);
    let spike_window_ns = spike_window_ns(block);
    for burst in bursts {
        let window_ns = if burst.is_on_edge() {
            SAMPLING_WINDOW_NS
        } else {
            spike_window_ns
        };
        match (burst.0, block.rises_near(burst, window_ns)) {
            // Between two bytes, a healthy SPI may return the data to its level of rest.
            ([alone], 0) if !alone.is_never_legal(block.bus) => block.smooth(SDATA, burst),
            (_, 0) => block.remove(SDATA, burst, Effect::ChangesNoBit),
            _ if burst.pulses().all(is_no_bit) => remove_at_rise(block, burst, is_coarse),
            _ if burst.is_on_edge() => doubtful.push(burst),
            _ => {}
        }
    }
    if doubtful.is_empty() {
        return;
    }
    // Beside a clock of few samples, rings look like the bits of a bus that is too fast for them.
    let mut steady = block.clone();
    for burst in doubtful {
        remove_at_rise(&mut steady, burst, is_coarse);
    }
    if is_in_step(&steady) && steady.framing().is_perfect() {
        *block = steady;
    }
}

/// So near a rise, a spike surely breaks the setup or hold time, and would pass for the wrong mode.
fn spike_window_ns(block: &Block) -> u64 {
    match block.time_step_ns() {
        // Other steps may only be what the times of a lower rate have in common.
        step_ns @ (4 | 5 | 8 | 10 | 20 | 25) => SETUP_NS - step_ns,
        _ => SAMPLING_WINDOW_NS,
    }
}

/// A ring that ends by the rise's sample leaves the bit. With coarse samples, it may also have ended
/// in good time.
fn remove_at_rise(block: &mut Block, burst: Burst<'_>, is_coarse: bool) {
    let before_end = &block.samples[burst.first()..burst.last()];
    let effect = match before_end.iter().all(|it| !it.steady[SCLK]) {
        true if is_coarse => Effect::ChangesNoBit,
        true => Effect::BreaksTiming,
        false => Effect::SpoilsFrame,
    };
    block.remove(SDATA, burst, effect);
}

/// Whether the data changes only while the clock is low, as far as the chips listen.
fn is_in_step(block: &Block) -> bool {
    let mut edges = block.edges(SDATA).map(|nth| block.samples[nth].steady);
    edges.all(|it| !it[SCLK] || block.bus == Protocol::ThreeWire && !it[SDEN])
}

/// While SCL is high, each edge of SDA is a START or a STOP.
fn settle_i2c(block: &mut Block, bursts: &[Burst<'_>], pace: Pace) {
    let mut doubtful = Vec::new();
    for &burst in bursts {
        let samples = &block.samples[burst.first()..=burst.last()];
        let stays = |level: bool| samples.iter().all(|it| it.steady[SCLK] == level);
        match burst.0 {
            // A healthy SDA has such spikes, where one device lets go before the other pulls.
            [_] if stays(false) => block.smooth(SDATA, burst),
            _ if stays(false) || stays(true) && burst.is_on_edge() => {
                block.remove(SDATA, burst, Effect::ChangesNoBit);
            }
            _ => doubtful.push(burst),
        }
    }
    let cores = doubtful.iter().flat_map(|it| it.cores()).collect();
    for mut bursts in [doubtful, cores] {
        // If the samples are too few, the bits are as short as the clock's phases.
        bursts.retain(|burst| burst.pulses().all(|it| it.length_ns < pace.phase_ns));
        if block.remove_if_mending(SDATA, &bursts) {
            break;
        }
    }
}
