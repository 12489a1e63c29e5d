//! What the tables of cases beside each order share.

extern crate std;

use std::format;
use std::string::String;
use std::vec::Vec;

use crate::bus::Cost;
use crate::rgb::engine::Sender;
use crate::rgb::{Address, Driver, Model};

/// As on I²C: a gap of two registers is cheaper to bridge than a new frame, and one of three is not.
const COST: Cost = Cost::new(20, 9);

/// What a case is called, what the chip shows before, what is done to it, and the frames that the
/// next flush must send. A frame is its first register and its values, in hexadecimal.
pub type Case<M> = (
    &'static str,
    fn(&mut Driver<M>),
    fn(&mut Driver<M>),
    &'static str,
);

pub fn check<M: Model>(cases: &[Case<M>]) {
    for (name, before, change, expected) in cases {
        let mut leds = Driver::detached(Address::new_const::<0>());
        before(&mut leds);
        flush(&mut leds);
        change(&mut leds);
        assert_eq!(flush(&mut leds), *expected, "{name}");
    }
}

/// A flush that may or may not have reached the chip.
pub fn fail<M: Model>(leds: &mut Driver<M>) {
    leds.chip.stage_wanted();
}

fn flush<M: Model>(leds: &mut Driver<M>) -> String {
    let chip: &mut dyn Sender = &mut leds.chip;
    let mut frames = Vec::new();
    loop {
        let mut staged = chip.stage_wanted();
        while let Some(burst) = chip.next_burst(&mut staged.unsent, COST) {
            let values: Vec<_> = burst.data.iter().map(|it| format!("{it:02X}")).collect();
            frames.push(format!("{:02X}: {}", burst.register, values.join(" ")));
            chip.mark_sent_except(staged.unsent);
        }
        if !staged.held_back {
            return frames.join(", ");
        }
    }
}
