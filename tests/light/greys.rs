//! Walls on which each chip shows one grey, so that their draws are easy to work out.

use lv52xx::bus::protocol::Speaks;
use lv52xx::lv52511mn::Lv52511mn;
use lv52xx::power::Limited;
use lv52xx::{Chain, Dimmer, Leds, Microamps};
use lv52xx_sim::Sim;

use crate::rig::*;

pub type Row<const N: usize, B = I2c> = Chain<B, [Lv52511mn; N]>;

pub const FAR_OFF: u32 = 100_000_000;

/// At their highest current of 24 mA. A chip then draws 2,250 µA for each count of its grey, and
/// 576 mA at most.
pub fn wall<const N: usize>(budget: u32) -> (Bench, Limited<Row<N>>) {
    wall_on(&Sim::new(), budget)
}

pub fn wall_on<B: Wired, const N: usize>(sim: &Sim, budget: u32) -> (Bench, Limited<Row<N, B>>)
where
    Lv52511: Speaks<B::Protocol>,
{
    let bench = Bench::on(sim, B::PROTOCOL, (0..N as u8).map(part::<Lv52511>));
    let mut chain = Chain::consecutive(B::on(&bench));
    set_milliamps(&mut chain, 24);
    (bench, Limited::new(chain, board(), Microamps(budget)))
}

/// It shows value 1 as duty 1, which is twice the light that was asked for.
pub fn rounding<L: Leds>(wall: Limited<L>) -> Limited<Dimmer<L>> {
    let budget = wall.budget();
    let mut dimmer = Dimmer::new(wall.release());
    dimmer.set_duty_only(true);
    dimmer.set_brightness(128);
    Limited::new(dimmer, board(), budget)
}

pub fn rounding_wall<const N: usize>(budget: u32) -> (Bench, Limited<Dimmer<Row<N>>>) {
    let (bench, wall) = wall(budget);
    (bench, rounding(wall))
}

pub fn set_milliamps(leds: &mut impl Leds, milliamps: u32) {
    let currents = [Microamps(1_000 * milliamps); 3];
    leds.set_currents(currents, RESISTOR).unwrap();
}

/// Gives each chip one grey.
pub fn paint(leds: &mut impl Leds, greys: &[u8]) {
    leds.set_colors(greys.iter().flat_map(|&grey| [[grey; 3]; 8]));
}

pub fn greys(bench: &Bench) -> Vec<u16> {
    Vec::from_iter(bench.chips.iter().map(|chip| chip.duties()[0]))
}
