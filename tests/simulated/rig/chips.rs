//! What generic tests need to know of each chip.

use fastrand::Rng;
use lv52xx::bus::protocol::{Speaks, ThreeWire};
use lv52xx::rgb::{Color, ColorOrder, Driver, HasPwmPeriod, Model, PwmPeriod};
use lv52xx::{Microamps, lv5235v, lv5237ja, lv5239ta, lv52511mn};
use lv52xx_sim::Part;

use super::RESISTOR;

pub type Lv5235 = lv5235v::Model;
pub type Lv5237 = lv5237ja::Model;
pub type Lv5239 = lv5239ta::Model;
pub type Lv52511 = lv52511mn::Model;

pub const COLOR_ORDERS: [ColorOrder; 6] = {
    use ColorOrder::*;
    [Rgb, Rbg, Grb, Gbr, Brg, Bgr]
};

pub trait Kind: Model + Speaks<ThreeWire> {
    const SIMULATED: lv52xx_sim::Model;
    const TOP_CODE: u8;

    /// The registers below the duties, as the typed getter reads them.
    fn settings<B>(leds: &Driver<Self, B>) -> Vec<u8>;

    /// Calls one of the setters that not all chips have.
    fn call_own_setter<B>(leds: &mut Driver<Self, B>, rng: &mut Rng);
}

macro_rules! facts {
    ($chip:ident, $simulated:ident) => {
        const SIMULATED: lv52xx_sim::Model = lv52xx_sim::Model::$simulated;
        const TOP_CODE: u8 = $chip::CurrentCode::MAX.get();
    };
}

pub fn part<M: Kind>(straps: u8) -> Part {
    Part::new(M::SIMULATED, straps).resistor_ohms(RESISTOR.0)
}

pub fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

/// Often all ones or all zeros, which are the likeliest to be taken for framing.
fn duty(rng: &mut Rng) -> u8 {
    let any = rng.u8(..);
    pick(rng, &[0, 0xFF, any, any])
}

fn set_period<M: HasPwmPeriod, B>(leds: &mut Driver<M, B>, rng: &mut Rng) {
    use PwmPeriod::*;
    leds.set_pwm_period(pick(rng, &[Us500, Ms1, Ms2, Ms4, Ms8]));
}

impl Kind for Lv5235 {
    facts!(lv5235v, Lv5235v);

    fn settings<B>(leds: &Driver<Self, B>) -> Vec<u8> {
        use lv5235v::Channel::{B1, B2, G1, G2, R1, R2};
        use lv5235v::Led::{L1, L3, L5};
        use lv5235v::registers::*;

        let mut bytes = vec![
            leds.register(CLOCK).bits(),
            leds.register(FADE_RATES).bits(),
        ];
        bytes.extend(Color::ALL.map(|color| leds.register(current(color)).bits()));
        bytes.extend([L1, L3, L5].map(|led| leds.register(enables(led)).bits()));
        bytes.push(0);
        bytes.extend([R1, R2, G1, G2, B1, B2].map(|it| leds.register(output_modes(it)).bits()));
        bytes.extend(Color::ALL.map(|color| leds.register(fade_enables(color)).bits()));
        bytes.extend(Color::ALL.map(|color| leds.register(forced_on(color)).bits()));
        bytes
    }

    fn call_own_setter<B>(leds: &mut Driver<Self, B>, rng: &mut Rng) {
        use lv5235v::FadeRate::{Instant, Ms32, Us500};
        use lv5235v::Oscillator::{Master, Slave};
        use lv5235v::OutputMode::{Fade, Forced, Pwm};

        let channel = pick(rng, Self::CHANNELS);
        match rng.u8(..13) {
            0 => set_period(leds, rng),
            1 => leds.set_oscillator(pick(rng, &[Master, Slave])),
            2 => leds.set_fade_in_rate(pick(rng, &[Instant, Us500, Ms32])),
            3 => leds.set_fade_out_rate(pick(rng, &[Instant, Us500, Ms32])),
            4 => leds.set_enabled(channel, rng.bool()),
            5 => leds.set_output_mode(channel, pick(rng, &[Pwm, Fade, Forced])),
            6 => leds.set_fade_enabled(channel, rng.bool()),
            7 => leds.set_forced_on(channel, rng.bool()),
            8 => leds.set_register(lv5235v::registers::duty(channel), duty(rng)),
            9 => leds.fade_out(channel),
            _ => leds.fade_in(channel, duty(rng)),
        }
    }
}

impl Kind for Lv5237 {
    facts!(lv5237ja, Lv5237ja);

    fn settings<B>(leds: &Driver<Self, B>) -> Vec<u8> {
        use lv5237ja::registers::*;

        let mut bytes = vec![leds.register(PERIOD).bits()];
        bytes.extend(Color::ALL.map(|color| leds.register(current_and_full_on(color)).bits()));
        bytes
    }

    fn call_own_setter<B>(leds: &mut Driver<Self, B>, rng: &mut Rng) {
        set_period(leds, rng);
    }
}

impl Kind for Lv5239 {
    facts!(lv5239ta, Lv5239ta);

    fn settings<B>(leds: &Driver<Self, B>) -> Vec<u8> {
        use lv5239ta::registers::*;

        let mut bytes = vec![leds.register(PERIOD_AND_RED_CURRENT).bits()];
        bytes.extend([GREEN_CURRENT, BLUE_CURRENT].map(|place| leds.register(place).bits()));
        bytes.extend(Color::ALL.map(|color| leds.register(full_on(color)).bits()));
        bytes
    }

    fn call_own_setter<B>(leds: &mut Driver<Self, B>, rng: &mut Rng) {
        set_period(leds, rng);
    }
}

impl Kind for Lv52511 {
    facts!(lv52511mn, Lv52511mn);

    fn settings<B>(leds: &Driver<Self, B>) -> Vec<u8> {
        use lv52511mn::registers::*;

        let currents = Color::ALL.map(|color| leds.register(current(color)).bits());
        [
            currents,
            Color::ALL.map(|color| leds.register(full_on(color)).bits()),
        ]
        .concat()
    }

    fn call_own_setter<B>(leds: &mut Driver<Self, B>, rng: &mut Rng) {
        let group = pick(rng, &lv52511mn::Group::ALL);
        if rng.bool() {
            leds.set_group_duty(group, duty(rng));
        } else {
            leds.set_register(lv52511mn::registers::group_duty(group), duty(rng));
        }
    }
}

/// A driver of any of the four chips.
pub trait AnyDriver {
    fn part(&self) -> Part;

    /// From 00h to the last duty, as the getters read them.
    fn registers(&self) -> Vec<u8>;

    fn channel_count(&self) -> usize;

    fn call_any_setter(&mut self, rng: &mut Rng);

    /// Gives every channel a new duty.
    fn repaint(&mut self, rng: &mut Rng);

    fn set_top_current(&mut self);
}

impl<M: Kind, B> AnyDriver for Driver<M, B> {
    fn part(&self) -> Part {
        let is_own = |&straps: &u8| lv52xx::rgb::Address::new(straps) == Ok(self.address());
        part::<M>((0..=80).find(is_own).unwrap())
    }

    fn registers(&self) -> Vec<u8> {
        let mut bytes = M::settings(self);
        bytes.extend(M::CHANNELS.iter().map(|&channel| self.duty(channel)));
        bytes
    }

    fn channel_count(&self) -> usize {
        M::CHANNELS.len()
    }

    fn call_any_setter(&mut self, rng: &mut Rng) {
        let (channel, color) = (pick(rng, M::CHANNELS), pick(rng, &Color::ALL));
        let rgb = [(); 3].map(|()| duty(rng));
        match rng.u8(..24) {
            0 => self.all_off(),
            1 => self.set_color_order(pick(rng, &COLOR_ORDERS)),
            2 => self.set_colors(vec![rgb; rng.usize(..10)]),
            3 => self.set_current_code(color, rng.u8(..=M::TOP_CODE).try_into().unwrap()),
            // Some are out of range, which must change nothing.
            4 => drop(self.set_current(color, Microamps(rng.u32(..30_000)), RESISTOR)),
            5..8 => self.set_color(pick(rng, M::LEDS), rgb),
            8..12 => self.set_full_on(channel, rng.bool()),
            12..16 => self.set_duty(channel, duty(rng)),
            _ => M::call_own_setter(self, rng),
        }
    }

    fn repaint(&mut self, rng: &mut Rng) {
        for &channel in M::CHANNELS {
            self.set_duty(channel, self.duty(channel).wrapping_add(rng.u8(1..)));
        }
    }

    fn set_top_current(&mut self) {
        for color in Color::ALL {
            self.set_current_code(color, M::TOP_CODE.try_into().unwrap());
        }
    }
}
