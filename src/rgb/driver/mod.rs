//! The driver, and the setters and getters that all four chips have.

mod io;

use crate::bus::protocol::Speaks;
use crate::bus::{Bus, Detached};
use crate::rgb::engine::chip::{Chip, duty_register};
use crate::rgb::{Address, ColorOrder, HasPwmPeriod, Model, PwmPeriod};
use crate::{Register, RegisterValue};

/// An RGB chip of type `M` on a bus `B`.
///
/// Setters change the driver's copy of the registers and do no I/O. [`flush`](Self::flush)
/// sends what differs.
#[derive(Clone, Debug)]
pub struct Driver<M: Model, B = Detached> {
    pub(crate) bus: B,
    pub(crate) chip: Chip<M>,
}

impl<M: Model + Speaks<B::Protocol>, B: Bus> Driver<M, B> {
    /// A driver for the chip at `address`, with every output dark and at its lowest current.
    ///
    /// This does no I/O. The first flush writes every register.
    pub const fn new(bus: B, address: Address<M>) -> Self {
        Self {
            bus,
            chip: Chip::new(address),
        }
    }

    /// Gives the bus back. The chip goes on showing what was last flushed.
    pub fn release(self) -> B {
        self.bus
    }

    /// Gives back the bus, and the driver with its state kept, for [`attach`](Driver::attach).
    pub fn detach(self) -> (B, Driver<M>) {
        (
            self.bus,
            Driver {
                bus: Detached,
                chip: self.chip,
            },
        )
    }
}

impl<M: Model> Driver<M, Detached> {
    /// Like [`new`](Self::new), for a chip that shares its bus with others.
    pub const fn detached(address: Address<M>) -> Self {
        Self {
            bus: Detached,
            chip: Chip::new(address),
        }
    }

    /// Gives the driver a bus of its own, and keeps its state.
    pub fn attach<B: Bus>(self, bus: B) -> Driver<M, B>
    where
        M: Speaks<B::Protocol>,
    {
        Driver {
            bus,
            chip: self.chip,
        }
    }
}

impl<M: Model, B> Driver<M, B> {
    /// The chip's address.
    pub const fn address(&self) -> Address<M> {
        self.chip.address
    }

    /// Lights `channel` for `duty` 256ths of the time, unless it is [full on](Self::set_full_on).
    ///
    /// An LV5235V output stays dark while it is disabled, as it is after a `fade_out`.
    #[doc(alias = "xxPWM")]
    pub fn set_duty(&mut self, channel: M::Channel, duty: u8) {
        duty_register::<M>(channel).write(self.chip.wanted_mut(), duty);
    }

    /// The duty that was set for `channel`.
    pub fn duty(&self, channel: M::Channel) -> u8 {
        duty_register::<M>(channel).read(self.chip.wanted())
    }

    /// Sets the three duties of `led` from red, green and blue: an array, a tuple or an `RGB8`.
    pub fn set_color(&mut self, led: M::Led, rgb: impl Into<[u8; 3]>) {
        self.chip.set_color(led, rgb.into());
    }

    /// The red, green and blue duties that were set for `led`.
    pub fn color(&self, led: M::Led) -> [u8; 3] {
        self.chip.color(led)
    }

    /// Sets the LEDs in order, until they or the colours run out.
    pub fn set_colors(&mut self, colors: impl IntoIterator<Item = impl Into<[u8; 3]>>) {
        for (&led, rgb) in M::LEDS.iter().zip(colors) {
            self.set_color(led, rgb);
        }
    }

    /// Says how the board wires its LEDs, for the colours that are set from now on.
    pub fn set_color_order(&mut self, order: ColorOrder) {
        self.chip.color_order = order;
    }

    /// How the board wires its LEDs.
    pub const fn color_order(&self) -> ColorOrder {
        self.chip.color_order
    }

    /// Lights `channel` all the time, which duty 255 (99.6 %) does not, or puts it back under
    /// its duty. The duty is kept meanwhile.
    ///
    /// On the LV5235V this is forced mode, which is assumed to light only an enabled output.
    /// Ending it returns to PWM mode, or to fade mode if the chip has not left that yet.
    #[doc(alias("xxOUT", "PWM SEL"))]
    pub fn set_full_on(&mut self, channel: M::Channel, full_on: bool) {
        self.chip.set_full_on(channel, full_on);
    }

    /// Whether `channel` was set full on.
    pub fn is_full_on(&self, channel: M::Channel) -> bool {
        M::is_full_on(self.chip.wanted(), channel)
    }

    /// Sets every duty to zero and ends full-on everywhere. Other settings stay.
    pub fn all_off(&mut self) {
        self.chip.all_off();
    }

    /// Sets any register in the chip's `registers` module.
    pub fn set_register<V: RegisterValue>(&mut self, register: Register<M, V>, value: V) {
        if M::slot_to_read(register.address()) == register.address() {
            self.chip.mind_order();
            register.write(self.chip.wanted_mut(), value);
        } else {
            M::write_uncached(&mut self.chip, register.address(), value.into());
        }
    }

    /// What a register was set to. This reads the driver's copy: the chip cannot be read.
    pub fn register<V: RegisterValue>(&self, register: Register<M, V>) -> V {
        Register::<M, V>::at(M::slot_to_read(register.address())).read(self.chip.wanted())
    }

    /// Says that the chip has lost its state, so that the next flush sends every register.
    pub fn invalidate(&mut self) {
        self.chip.invalidate();
    }

    /// Whether the chip has been sent all that was set, so that a flush would send nothing.
    ///
    /// A chip that a [power limit](crate::power::Limited) is dimming does not count as flushed:
    /// ask the limit.
    pub fn is_flushed(&self) -> bool {
        self.chip.is_flushed()
    }
}

/// All but the LV52511MN.
impl<M: HasPwmPeriod, B> Driver<M, B> {
    /// Sets the length of a PWM cycle.
    pub fn set_pwm_period(&mut self, period: PwmPeriod) {
        M::set_pwm_period(self.chip.wanted_mut(), period);
    }

    /// The length of a PWM cycle that was set.
    pub fn pwm_period(&self) -> PwmPeriod {
        M::pwm_period(self.chip.wanted())
    }
}

#[cfg(feature = "defmt")]
impl<M: Model, B> defmt::Format for Driver<M, B> {
    fn format(&self, f: defmt::Formatter<'_>) {
        let (address, registers) = (self.address(), self.chip.wanted());
        defmt::write!(
            f,
            "Driver {{ address: {}, registers: {=[u8]:02x} }}",
            address,
            registers
        );
    }
}
