//! An LV5230BG, and the picture that most steps begin with.

use core::num::NonZeroU8;

use embedded_hal::digital::OutputPin;
use embedded_hal::i2c::I2c;
use lv52xx::bus::{Capped, I2cBus};
use lv52xx::lv5230bg::registers::{CONTROL, Control, VIEW, View};
use lv52xx::lv5230bg::{ADDRESS, Dot, Duty, FrameLayout, Level, Lv5230bg, Model, Page};
use lv52xx::{Error, Register, RegisterValue};

use crate::check::reset::{Failure, Outcome, slow_reset};
use crate::check::step::{Rig, Viewer};

/// Even with every dot at this duty, the chip stays well below its limit of heat.
pub const HALF: Duty = Duty::new_const::<31>();

pub struct Matrix<'a, I, P> {
    pub driver: Lv5230bg,
    pub viewer: &'a mut dyn Viewer,
    i2c: I,
    reset: P,
}

impl<'a, I: I2c, P: OutputPin> Matrix<'a, I, P> {
    pub fn new(i2c: I, reset: P, layout: FrameLayout, viewer: &'a mut dyn Viewer) -> Self {
        Self {
            driver: Lv5230bg::detached(layout),
            viewer,
            i2c,
            reset,
        }
    }

    /// Draws on both pages.
    pub fn draw(&mut self, dot: Dot, is_lit: fn(i32, i32) -> bool) {
        for page in [Page::One, Page::Two] {
            let mut canvas = self.driver.canvas(page);
            for (x, y) in (0..17).flat_map(|x| (0..7).map(move |y| (x, y))) {
                canvas.set_dot(x, y, if is_lit(x, y) { dot } else { Dot::OFF });
            }
        }
    }

    /// Sends what was set, and waits. Each register has its own frame, so that no step rests on
    /// auto-increment.
    pub fn hold(&mut self, millis: u32) -> Outcome<I, P> {
        self.hold_in_bursts(NonZeroU8::MIN, millis)
    }

    pub fn hold_in_bursts(&mut self, longest: NonZeroU8, millis: u32) -> Outcome<I, P> {
        let mut bus = Capped::new(I2cBus::new(&mut self.i2c), longest);
        self.driver.flush_on(&mut bus)?;
        self.viewer.delay_ms(millis);
        Ok(())
    }

    /// Writes behind the driver's back, for what it would not send.
    pub fn write<V: RegisterValue>(
        &mut self,
        register: Register<Model, V>,
        value: V,
    ) -> Outcome<I, P> {
        let address = ADDRESS;
        let written = self.i2c.write(address, &[register.address(), value.into()]);
        Ok(written.map_err(|cause| Error::Bus { address, cause })?)
    }

    /// Ends standby ahead of a first flush, so that no step rests on what standby does to writes.
    pub fn wake(&mut self) -> Outcome<I, P> {
        self.write(VIEW, View::new().with_blanked(true))?;
        self.write(CONTROL, Control::new().with_running(true))
    }

    /// The driver's own reset, with the times that it guesses.
    pub fn quick_reset(&mut self) -> Outcome<I, P> {
        Ok(self.driver.reset(&mut self.reset, &mut self.viewer)?)
    }
}

impl<I: I2c, P: OutputPin> Rig for Matrix<'_, I, P> {
    type Error = Failure<I::Error, P::Error>;

    fn viewer(&mut self) -> &mut dyn Viewer {
        self.viewer
    }

    fn start_afresh(&mut self) -> Outcome<I, P> {
        slow_reset(&mut self.reset, self.viewer)?;
        self.driver = Lv5230bg::detached(self.driver.layout());
        self.driver.set_palette(Level::L7, HALF);
        // With all four bits set, a dot is at level 7 wherever a nibble keeps its flash flag.
        self.draw(Dot::FULL.flashing(), |x, _| x < 4);
        self.wake()
    }
}
