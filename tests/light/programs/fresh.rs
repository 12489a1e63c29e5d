//! What a flush is to show: the light that new drivers in new wrappers give with the same settings.

use std::collections::HashMap;
use std::convert::Infallible;

use embedded_hal::spi::{ErrorType, Operation, SpiDevice};
use lv52xx::bus::ThreeWireSpi;
use lv52xx::{Chain, Leds};
use lv52xx_sim::Chip;

use super::stage::Stage;
use crate::rig::AnyDriver;

/// Register files by address byte. This is many times quicker than simulated wires.
#[derive(Default)]
struct Registers(HashMap<u8, Vec<u8>>);

impl ErrorType for Registers {
    type Error = Infallible;
}

impl SpiDevice for Registers {
    fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), Infallible> {
        let [Operation::Write([address, register, data @ ..])] = operations else {
            panic!("{operations:?} is not one frame");
        };
        let registers = self.0.entry(*address).or_insert_with(|| vec![0; 256]);
        registers[usize::from(*register)..][..data.len()].copy_from_slice(data);
        Ok(())
    }
}

/// Puts each driver's picture on its twin: a simulated chip like its own, which no driver writes to.
pub fn show_afresh(drivers: &[&dyn AnyDriver], stage: Stage, twins: &[&Chip]) {
    let mut chips = Vec::from_iter(drivers.iter().map(|driver| driver.rebuilt()));
    let mut chain = Chain::new(ThreeWireSpi::new(Registers::default()), &mut chips[..]).unwrap();
    match (stage.dimming, stage.limit) {
        (None, None) => Leds::flush(&mut chain),
        (Some(dimming), None) => dimming.around(&mut chain).flush(),
        (None, Some(limit)) => limit.around(&mut chain).flush(),
        (Some(dimming), Some(limit)) => limit.around(dimming.around(&mut chain)).flush(),
    }
    .unwrap();
    let files = chain.release().0.release().0;
    for (twin, driver) in twins.iter().zip(drivers) {
        let registers = &files[&(twin.id().address << 1)];
        twin.preload(|register| registers[usize::from(register)]);
        if stage.dimming.is_none() && stage.limit.is_none() {
            assert!(twin.registers().starts_with(&driver.registers()));
        }
    }
}
