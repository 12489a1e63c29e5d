//! The setters and getters that several chips have.

use super::Driver;
use crate::rgb::address::Address;
use crate::rgb::channel::AnyChannel;
use crate::rgb::color::ColorOrder;
use crate::rgb::engine::{Sender, picture};
use crate::rgb::fields::PwmPeriod;
use crate::rgb::model::{HasPwmPeriod, Model};
use crate::{Register, RegisterValue};

/// # Setters and getters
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
        self.chip.set_duty(channel, duty);
    }

    /// The duty that was set for `channel`.
    pub fn duty(&self, channel: M::Channel) -> u8 {
        self.chip
            .duties()
            .get(channel.index())
            .copied()
            .unwrap_or(0)
    }

    /// Sets the three duties of `led` from red, green and blue: an array, a tuple or an `RGB8`.
    pub fn set_color(&mut self, led: M::Led, rgb: impl Into<[u8; 3]>) {
        picture::set_color(&mut self.chip, (0, M::Channel::led_index(led)), rgb.into());
    }

    /// The red, green and blue duties that were set for `led`.
    pub fn color(&self, led: M::Led) -> [u8; 3] {
        picture::color(&self.chip, M::Channel::led_index(led)).unwrap_or_default()
    }

    /// Sets the LEDs in order, until they or the colours run out.
    pub fn set_colors(&mut self, colors: impl IntoIterator<Item = impl Into<[u8; 3]>>) {
        picture::set_colors(&mut self.chip, colors.into_iter().map(Into::into));
    }

    /// Says how the board wires its LEDs, for the colours that are set from now on.
    ///
    /// It does not move the currents, which [go by pin](ColorOrder).
    pub fn set_color_order(&mut self, order: ColorOrder) {
        self.chip.set_color_order(order);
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
        if full_on {
            self.chip.start_full_on(channel);
        } else {
            self.chip.end_full_on(channel);
        }
    }

    /// Whether `channel` was set full on.
    pub fn is_full_on(&self, channel: M::Channel) -> bool {
        M::switches(self.chip.wanted()).full_on >> channel.index() & 1 != 0
    }

    /// Sets every duty to zero and ends full-on everywhere. Other settings stay, so an LV5235V
    /// output in fade mode fades out.
    pub fn all_off(&mut self) {
        self.chip.all_off();
    }

    /// Sets any register in the chip's `registers` module.
    pub fn set_register<V: RegisterValue>(&mut self, register: Register<M, V>, value: V) {
        M::write_register(&mut self.chip, register.address(), value.into());
    }

    /// What a register was set to. This reads the driver's copy: the chip cannot be read.
    pub fn register<V: RegisterValue>(&self, register: Register<M, V>) -> V {
        Register::<M, V>::at(M::slot_to_read(register.address())).read(self.chip.wanted())
    }

    /// Says that the chip may hold anything, so that the next flush sends every register.
    pub fn invalidate(&mut self) {
        self.chip.invalidate();
    }

    /// Says that the chip holds all that was set, so that the next flush sends only later changes.
    ///
    /// This spares a mock test the first flush, which writes every register. Firmware that wakes
    /// or restarts can set what it set before and call this, if the chip kept its power and its
    /// RESET pin stayed high. If the chip holds something else, that stays until a refresh or
    /// [`invalidate`](Self::invalidate).
    ///
    /// Under a dimmer or a power limit, call the outermost wrapper's
    /// [`assume_flushed`](crate::Leds::assume_flushed) instead. For buses under a supply, that is
    /// [`Supply::assume_flushed`](crate::power::Supply::assume_flushed).
    pub fn assume_flushed(&mut self) {
        self.chip.assume_flushed();
    }

    /// Whether the chip has been sent all that was set, so that a flush would send nothing.
    ///
    /// A chip that a [`Dimmer`](crate::Dimmer) or a [power limit](crate::power::Limited) is
    /// dimming does not count as flushed: ask the outermost wrapper. After a
    /// [dropped future](crate::bus#dropped-futures), flush whatever this says.
    pub fn is_flushed(&self) -> bool {
        self.chip.cache.is_flushed()
    }
}

/// # PWM period: not on the LV52511MN
impl<M: HasPwmPeriod, B> Driver<M, B> {
    /// Sets the length of a PWM cycle. **Not on the LV52511MN.**
    pub fn set_pwm_period(&mut self, period: PwmPeriod) {
        M::set_pwm_period(self.chip.wanted_mut(), period);
    }

    /// The length of a PWM cycle that was set. **Not on the LV52511MN.**
    pub fn pwm_period(&self) -> PwmPeriod {
        M::pwm_period(self.chip.wanted())
    }
}
