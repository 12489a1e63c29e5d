//! What generic tests need to know of each chip.

use fastrand::Rng;
use lv52xx::bus::protocol::{Speaks, ThreeWire};
use lv52xx::rgb::{Color, ColorOrder, Driver, HasPwmPeriod, Model, PwmPeriod};
use lv52xx::{AnyChip, Microamps, Register, RegisterValue, lv5235v, lv5237ja, lv5239ta, lv52511mn};
use lv52xx_sim::Part;

use super::RESISTOR;
use crate::common::{log_call, pick};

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

    /// Shows `visitor` every register that holds a value, which a group's does not.
    fn each_register(visitor: &mut impl Visitor<Self>);

    fn to_any(driver: Driver<Self>) -> AnyChip;

    #[allow(dead_code, reason = "for tests/light")]
    fn from_any(chip: AnyChip) -> Driver<Self>;

    /// Calls one of the setters that not all chips have.
    fn call_own_setter<B>(leds: &mut Driver<Self, B>, rng: &mut Rng);

    fn end_fade_rates<B>(_: &mut Driver<Self, B>) {}
}

/// A closure that is generic over what a register holds.
pub trait Visitor<M>: Sized {
    fn visit<V: RegisterValue>(&mut self, register: Register<M, V>);

    fn visit_all<V: RegisterValue>(&mut self, all: impl IntoIterator<Item = Register<M, V>>) {
        all.into_iter().for_each(|register| self.visit(register));
    }
}

struct Read<'a, M: Model, B>(&'a Driver<M, B>, Vec<u8>);

impl<M: Model, B> Visitor<M> for Read<'_, M, B> {
    fn visit<V: RegisterValue>(&mut self, register: Register<M, V>) {
        let address = usize::from(register.address());
        self.1.resize(self.1.len().max(address + 1), 0);
        self.1[address] = self.0.register(register).into();
    }
}

/// Sets the registers in which `to` differs from `from`.
struct CopyRaw<'a, M: Model, A, B> {
    from: &'a Driver<M, A>,
    to: &'a mut Driver<M, B>,
}

impl<M: Model, A, B> Visitor<M> for CopyRaw<'_, M, A, B> {
    fn visit<V: RegisterValue>(&mut self, register: Register<M, V>) {
        let value = self.from.register(register);
        if value.into() != self.to.register(register).into() {
            self.to.set_register(register, value);
        }
    }
}

/// A new driver with the same settings, which has sent nothing and remembers nothing.
fn rebuilt<M: Kind, B>(from: &Driver<M, B>) -> Driver<M> {
    let mut to = Driver::detached(from.address());
    to.set_color_order(from.color_order());
    M::each_register(&mut CopyRaw { from, to: &mut to });
    to
}

macro_rules! facts {
    ($chip:ident, $simulated:ident) => {
        const SIMULATED: lv52xx_sim::Model = lv52xx_sim::Model::$simulated;
        const TOP_CODE: u8 = $chip::CurrentCode::MAX.get();

        fn to_any(driver: Driver<Self>) -> AnyChip {
            driver.into()
        }

        fn from_any(chip: AnyChip) -> Driver<Self> {
            match chip {
                AnyChip::$simulated(driver) => driver,
                other => panic!("{other:?} is of another type"),
            }
        }
    };
}

pub fn part<M: Kind>(straps: u8) -> Part {
    Part::new(M::SIMULATED, straps).resistor_ohms(RESISTOR.0)
}

/// Often all ones or all zeros, which are the likeliest to be taken for framing.
pub fn any_duty(rng: &mut Rng) -> u8 {
    let any = rng.u8(..);
    pick(rng, &[0, 0xFF, any, any])
}

/// Often one of the first two LEDs, so that changes meet on one output.
fn any_channel<M: Model>(rng: &mut Rng) -> M::Channel {
    let count = pick(rng, &[2, 6, M::CHANNELS.len()]);
    pick(rng, &M::CHANNELS[..count])
}

fn set_period<M: HasPwmPeriod, B>(leds: &mut Driver<M, B>, rng: &mut Rng) {
    use PwmPeriod::*;
    call!(leds.set_pwm_period(pick(rng, &[Us500, Ms1, Ms2, Ms4, Ms8])));
}

impl Kind for Lv5235 {
    facts!(lv5235v, Lv5235v);

    fn end_fade_rates<B>(leds: &mut Driver<Self, B>) {
        use lv5235v::registers::{FADE_RATES, FadeRates};

        // Only if need be, lest this call hide that the one before it went unnoticed.
        if leds.register(FADE_RATES) != FadeRates::new() {
            leds.set_register(FADE_RATES, FadeRates::new());
        }
    }

    fn each_register(visitor: &mut impl Visitor<Self>) {
        use lv5235v::registers::*;

        visitor.visit(CLOCK);
        visitor.visit(FADE_RATES);
        visitor.visit_all(Color::ALL.map(current));
        visitor.visit_all(lv5235v::Led::ALL.map(enables));
        visitor.visit_all(lv5235v::Channel::ALL.map(output_modes));
        visitor.visit_all(Color::ALL.map(fade_enables));
        visitor.visit_all(Color::ALL.map(forced_on));
        visitor.visit_all(lv5235v::Channel::ALL.map(duty));
    }

    fn call_own_setter<B>(leds: &mut Driver<Self, B>, rng: &mut Rng) {
        use lv5235v::FadeRate::{Instant, Ms32, Us500};
        use lv5235v::Oscillator::{Master, Slave};
        use lv5235v::OutputMode::{Fade, Forced, Pwm};

        let channel = any_channel::<Self>(rng);
        match rng.u8(..13) {
            0 => set_period(leds, rng),
            1 => call!(leds.set_oscillator(pick(rng, &[Master, Slave]))),
            2 => call!(leds.set_fade_in_rate(pick(rng, &[Instant, Us500, Ms32]))),
            3 => call!(leds.set_fade_out_rate(pick(rng, &[Instant, Us500, Ms32]))),
            4 => call!(leds.set_enabled(channel, rng.bool())),
            5 => call!(leds.set_output_mode(channel, pick(rng, &[Pwm, Fade, Forced]))),
            6 => call!(leds.set_fade_enabled(channel, rng.bool())),
            7 => call!(leds.set_forced_on(channel, rng.bool())),
            8 => call!(leds.set_register(lv5235v::registers::duty(channel), any_duty(rng))),
            9 => call!(leds.fade_out(channel)),
            _ => call!(leds.fade_in(channel, any_duty(rng))),
        }
    }
}

impl Kind for Lv5237 {
    facts!(lv5237ja, Lv5237ja);

    fn each_register(visitor: &mut impl Visitor<Self>) {
        use lv5237ja::registers::*;

        visitor.visit(PERIOD);
        visitor.visit_all(Color::ALL.map(current_and_full_on));
        visitor.visit_all(lv5237ja::Channel::ALL.map(duty));
    }

    fn call_own_setter<B>(leds: &mut Driver<Self, B>, rng: &mut Rng) {
        set_period(leds, rng);
    }
}

impl Kind for Lv5239 {
    facts!(lv5239ta, Lv5239ta);

    fn each_register(visitor: &mut impl Visitor<Self>) {
        use lv5239ta::registers::*;

        visitor.visit(PERIOD_AND_RED_CURRENT);
        visitor.visit_all([GREEN_CURRENT, BLUE_CURRENT]);
        visitor.visit_all(Color::ALL.map(full_on));
        visitor.visit_all(lv5239ta::Channel::ALL.map(duty));
    }

    fn call_own_setter<B>(leds: &mut Driver<Self, B>, rng: &mut Rng) {
        set_period(leds, rng);
    }
}

impl Kind for Lv52511 {
    facts!(lv52511mn, Lv52511mn);

    fn each_register(visitor: &mut impl Visitor<Self>) {
        use lv52511mn::registers::*;

        visitor.visit_all(Color::ALL.map(current));
        visitor.visit_all(Color::ALL.map(full_on));
        visitor.visit_all(lv52511mn::Channel::ALL.map(duty));
    }

    fn call_own_setter<B>(leds: &mut Driver<Self, B>, rng: &mut Rng) {
        let group = pick(rng, &lv52511mn::Group::ALL);
        if rng.bool() {
            call!(leds.set_group_duty(group, any_duty(rng)));
        } else {
            call!(leds.set_register(lv52511mn::registers::group_duty(group), any_duty(rng)));
        }
    }
}

/// A driver of any of the four chips.
pub trait AnyDriver {
    fn straps(&self) -> u8;

    fn part(&self) -> Part;

    /// From 00h to the last duty, as the getters read them.
    fn registers(&self) -> Vec<u8>;

    #[allow(dead_code, reason = "for tests/light")]
    fn rebuilt(&self) -> AnyChip;

    fn channel_count(&self) -> usize;

    fn call_any_setter(&mut self, rng: &mut Rng);

    /// Gives every channel a new duty.
    fn repaint(&mut self, rng: &mut Rng);

    fn set_top_current(&mut self);

    /// Makes hardware fades instant, on a chip that has them.
    #[allow(dead_code, reason = "for tests/light")]
    fn end_fade_rates(&mut self);
}

impl<M: Kind, B> AnyDriver for Driver<M, B> {
    fn straps(&self) -> u8 {
        self.address().straps()
    }

    fn part(&self) -> Part {
        part::<M>(self.straps())
    }

    fn registers(&self) -> Vec<u8> {
        let mut read = Read(self, Vec::new());
        M::each_register(&mut read);
        read.1
    }

    fn rebuilt(&self) -> AnyChip {
        M::to_any(rebuilt(self))
    }

    fn channel_count(&self) -> usize {
        M::CHANNELS.len()
    }

    fn call_any_setter(&mut self, rng: &mut Rng) {
        let (channel, color) = (any_channel::<M>(rng), pick(rng, &Color::ALL));
        let rgb = [(); 3].map(|()| any_duty(rng));
        match rng.u8(..30) {
            0 => call!(self.all_off()),
            1 => call!(self.set_color_order(pick(rng, &COLOR_ORDERS))),
            2 => call!(self.set_colors(vec![rgb; rng.usize(..10)])),
            3 | 16..20 => {
                let any = rng.u8(..=M::TOP_CODE);
                let code = pick(rng, &[0, M::TOP_CODE, any, any]);
                call!(self.set_current_code(color, code.try_into().unwrap()));
            }
            // Some are out of range, which must change nothing.
            4 => drop(call!(self.set_current(
                color,
                Microamps(rng.u32(..30_000)),
                RESISTOR
            ))),
            5..8 => call!(self.set_color(pick(rng, M::LEDS), rgb)),
            8..12 => call!(self.set_full_on(channel, rng.bool())),
            12..16 => call!(self.set_duty(channel, any_duty(rng))),
            // What any setter would do, by raw registers alone.
            20..22 => {
                let mut model = rebuilt(self);
                model.call_any_setter(rng);
                log_call("Driver", "set_register");
                M::each_register(&mut CopyRaw {
                    from: &model,
                    to: self,
                });
            }
            _ => M::call_own_setter(self, rng),
        }
    }

    fn repaint(&mut self, rng: &mut Rng) {
        for &channel in M::CHANNELS {
            self.set_duty(channel, self.duty(channel).wrapping_add(rng.u8(1..)));
        }
    }

    fn end_fade_rates(&mut self) {
        M::end_fade_rates(self);
    }

    fn set_top_current(&mut self) {
        for color in Color::ALL {
            self.set_current_code(color, M::TOP_CODE.try_into().unwrap());
        }
    }
}
