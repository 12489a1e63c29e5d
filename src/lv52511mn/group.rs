//! The names of the groups.

use super::Channel;

/// Channels that one write can set together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Group {
    /// Group 1: R1 to R8.
    Red,
    /// Group 2: G1 to G8.
    Green,
    /// Group 3: B1 to B8.
    Blue,
    /// Group 4: all of LEDs 1 and 2.
    Leds1And2,
    /// Group 5: all of LEDs 3 and 4.
    Leds3And4,
    /// Group 6: all of LEDs 5 and 6.
    Leds5And6,
    /// Group 7: all of LEDs 7 and 8.
    Leds7And8,
}

impl Group {
    /// Every group, in register order.
    pub const ALL: [Self; 7] = [
        Self::Red,
        Self::Green,
        Self::Blue,
        Self::Leds1And2,
        Self::Leds3And4,
        Self::Leds5And6,
        Self::Leds7And8,
    ];

    /// The group's channels, in register order.
    pub fn channels(self) -> impl Iterator<Item = Channel> {
        Channel::ALL
            .into_iter()
            .filter(move |channel| match (self as u8).checked_sub(3) {
                None => channel.color() as u8 == self as u8,
                Some(pair) => channel.led() as u8 / 2 == pair,
            })
    }
}
