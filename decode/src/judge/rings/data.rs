//! Short pulses on SDATA. A bit lasts a clock period, so these are no bits.

use lv52xx_sim::Protocol;

use super::block::{Block, Burst, Effect, Pace, Phase, SCLK, SDATA, is_far_shorter};

/// Half of the data's setup and hold times, which a legal interval never measures.
const SAMPLING_WINDOW_NS: u64 = 30;

pub fn settle(block: &mut Block, pace: Pace) {
    let phases = block.phases(SDATA);
    let bursts = Burst::all(&phases, |it| it.length_ns <= pace.period_ns / 3);
    if block.bus == Protocol::I2c {
        return settle_i2c(block, &bursts);
    }
    // Firmware may set the data only just around the clock's pulse.
    let is_no_bit = |it: &Phase| is_far_shorter(it.length_ns, pace.phase_ns);
    for burst in bursts {
        match (burst.0, block.rises_near(burst, SAMPLING_WINDOW_NS)) {
            // Between two bytes, a healthy SPI may return the data to its level of rest.
            ([alone], 0) if !alone.is_never_legal(block.bus) => block.smooth(SDATA, burst),
            (_, 0) => block.remove(SDATA, burst, Effect::ChangesNoBit),
            _ if burst.pulses().all(is_no_bit) => block.remove(SDATA, burst, Effect::SpoilsFrame),
            _ => {}
        }
    }
}

/// While SCL is high, each edge of SDA is a START or a STOP.
fn settle_i2c(block: &mut Block, bursts: &[Burst<'_>]) {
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
    block.remove_if_mending(SDATA, &doubtful);
}
