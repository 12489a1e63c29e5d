//! Slices, arrays and tuples of chips as lists.

use super::list::{ChipList, ChipView, Chips, Indexed, forward_indexed};
use crate::bus::protocol::{Speaker, Speaks};

impl<C: ChipList> ChipList for [C] {}

impl<C: ChipList> Indexed for [C] {
    const FIXED_CHIPS: Option<usize> = None;
    const FIXED_LEDS: Option<usize> = None;

    fn count_chips(&self) -> usize {
        total(self, C::FIXED_CHIPS, C::count_chips)
    }

    fn count_leds(&self) -> usize {
        total(self, C::FIXED_LEDS, C::count_leds)
    }

    #[inline]
    fn view<V: ChipView + ?Sized>(&self, chip: usize) -> Option<&V> {
        let (part, chip) = split(self, chip, C::FIXED_CHIPS, C::count_chips)?;
        self.get(part)?.view(chip)
    }

    #[inline]
    fn view_mut<V: ChipView + ?Sized>(&mut self, chip: usize) -> Option<&mut V> {
        let (part, chip) = split(self, chip, C::FIXED_CHIPS, C::count_chips)?;
        self.get_mut(part)?.view_mut(chip)
    }

    fn locate_led(&self, led: usize) -> Option<(usize, usize)> {
        let (part, led) = split(self, led, C::FIXED_LEDS, C::count_leds)?;
        let (chip, led) = self.get(part)?.locate_led(led)?;
        Some((self.get(..part)?.count_chips() + chip, led))
    }
}

/// The sum of the parts' sizes. `fixed` is the size of each, if they are all alike.
#[inline]
fn total<C>(parts: &[C], fixed: Option<usize>, size: impl Fn(&C) -> usize) -> usize {
    fixed.map_or_else(|| parts.iter().map(size).sum(), |each| parts.len() * each)
}

/// The part that `index` falls in, and what is left of `index` there.
#[inline]
fn split<C>(
    parts: &[C],
    mut index: usize,
    fixed: Option<usize>,
    size: impl Fn(&C) -> usize,
) -> Option<(usize, usize)> {
    if let Some(each) = fixed {
        return index.checked_div(each).zip(index.checked_rem(each));
    }
    for (place, part) in parts.iter().enumerate() {
        match index.checked_sub(size(part)) {
            Some(rest) => index = rest,
            None => return Some((place, index)),
        }
    }
    None
}

impl<P, C: Speaks<P>> Speaker<P> for [C] {}

impl<P, C: Speaks<P>> Speaks<P> for [C] {}

impl<C: ChipList, const N: usize> ChipList for [C; N] {}

impl<C: Chips, const N: usize> Chips for [C; N] {
    const CHIP_COUNT: usize = N * C::CHIP_COUNT;
    const LED_COUNT: usize = N * C::LED_COUNT;
}

impl<C: ChipList, const N: usize> Indexed for [C; N] {
    const FIXED_CHIPS: Option<usize> = sum(&[C::FIXED_CHIPS; N]);
    const FIXED_LEDS: Option<usize> = sum(&[C::FIXED_LEDS; N]);

    forward_indexed!(self => self[..]);
}

impl<P, C: Speaks<P>, const N: usize> Speaker<P> for [C; N] {}

impl<P, C: Speaks<P>, const N: usize> Speaks<P> for [C; N] {}

const fn sum(mut sizes: &[Option<usize>]) -> Option<usize> {
    let mut sum = 0;
    while let [Some(size), rest @ ..] = sizes {
        (sum, sizes) = (sum + *size, rest);
    }
    if sizes.is_empty() { Some(sum) } else { None }
}

macro_rules! tuple {
    ($($part:ident $field:tt),+) => {
        impl<$($part: ChipList),+> ChipList for ($($part,)+) {}

        impl<$($part: Chips),+> Chips for ($($part,)+) {
            const CHIP_COUNT: usize = 0 $(+ $part::CHIP_COUNT)+;
            const LED_COUNT: usize = 0 $(+ $part::LED_COUNT)+;
        }

        impl<$($part: ChipList),+> Indexed for ($($part,)+) {
            const FIXED_CHIPS: Option<usize> = sum(&[$($part::FIXED_CHIPS),+]);
            const FIXED_LEDS: Option<usize> = sum(&[$($part::FIXED_LEDS),+]);

            fn count_chips(&self) -> usize {
                0 $(+ self.$field.count_chips())+
            }

            fn count_leds(&self) -> usize {
                0 $(+ self.$field.count_leds())+
            }

            fn view<V: ChipView + ?Sized>(&self, chip: usize) -> Option<&V> {
                $(let Some(chip) = chip.checked_sub(self.$field.count_chips()) else {
                    return self.$field.view(chip);
                };)+
                let _ = chip;
                None
            }

            fn view_mut<V: ChipView + ?Sized>(&mut self, chip: usize) -> Option<&mut V> {
                $(let Some(chip) = chip.checked_sub(self.$field.count_chips()) else {
                    return self.$field.view_mut(chip);
                };)+
                let _ = chip;
                None
            }

            fn locate_led(&self, led: usize) -> Option<(usize, usize)> {
                let before = 0;
                $(let Some(led) = led.checked_sub(self.$field.count_leds()) else {
                    let (chip, led) = self.$field.locate_led(led)?;
                    return Some((before + chip, led));
                };
                let before = before + self.$field.count_chips();)+
                let _ = (before, led);
                None
            }
        }

        impl<P, $($part: Speaks<P>),+> Speaker<P> for ($($part,)+) {}

        impl<P, $($part: Speaks<P>),+> Speaks<P> for ($($part,)+) {}
    };
}

tuple!(A 0, B 1);
tuple!(A 0, B 1, C 2);
tuple!(A 0, B 1, C 2, D 3);
tuple!(A 0, B 1, C 2, D 3, E 4);
tuple!(A 0, B 1, C 2, D 3, E 4, F 5);
