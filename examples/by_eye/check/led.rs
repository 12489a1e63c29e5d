//! An RGB chip with an LED on R1, and the steps that such chips share.

use core::num::NonZeroU8;

use embedded_hal::digital::OutputPin;
use lv52xx::bus::protocol::Speaks;
use lv52xx::bus::{BlockingBus, Capped};
use lv52xx::rgb::{Address, Color, Driver, HasPwmPeriod, Model, PwmPeriod};

use super::answers::ONCE;
use super::reset::{Failure, slow_reset};
use super::step::{Answer, Check, Rig, Viewer, default, other};

pub struct Led<'a, M: Model, B, P> {
    pub driver: Driver<M>,
    pub bus: B,
    pub reset: P,
    pub viewer: &'a mut dyn Viewer,
    /// Each step begins at this current.
    pub current: M::CurrentCode,
}

impl<M: Model + Speaks<B::Protocol>, B: BlockingBus, P: OutputPin> Led<'_, M, B, P> {
    pub fn set_duty(&mut self, duty: u8) {
        self.driver.set_duty(M::CHANNELS[0], duty);
    }

    /// Sends what was set, and waits. Each register has its own frame, so that no step rests on
    /// auto-increment.
    pub fn hold(&mut self, millis: u32) -> Result<(), Failure<B::Error, P::Error>> {
        self.hold_in_bursts(NonZeroU8::MIN, millis)
    }

    pub fn hold_in_bursts(
        &mut self,
        longest: NonZeroU8,
        millis: u32,
    ) -> Result<(), Failure<B::Error, P::Error>> {
        self.driver
            .flush_on(&mut Capped::new(&mut self.bus, longest))?;
        self.viewer.delay_ms(millis);
        Ok(())
    }

    /// Takes a new driver, whose first flush writes every register.
    pub fn turn_to(&mut self, address: Address<M>) {
        self.driver = Driver::detached(address);
        self.driver.set_current_code(Color::Red, self.current);
    }
}

impl<M: Model + Speaks<B::Protocol>, B: BlockingBus, P: OutputPin> Rig for Led<'_, M, B, P> {
    type Error = Failure<B::Error, P::Error>;

    fn viewer(&mut self) -> &mut dyn Viewer {
        self.viewer
    }

    fn start_afresh(&mut self) -> Result<(), Self::Error> {
        slow_reset(&mut self.reset, self.viewer)?;
        self.turn_to(self.driver.address());
        self.hold(0)
    }
}

impl<M: Model + Speaks<B::Protocol>, B: BlockingBus, P: OutputPin> Check<Led<'_, M, B, P>> {
    /// `if_dark` is the answer for an LED that does not light.
    pub fn first_light(&mut self, if_dark: Answer) -> Result<u8, Failure<B::Error, P::Error>> {
        self.step(
            None,
            "What does the LED do at duty 64, and then at 255?",
            &[default("snaps on, snaps brighter, snaps off"), if_dark],
            |led| {
                led.set_duty(64);
                led.hold(2_000)?;
                led.set_duty(255);
                led.hold(2_000)
            },
        )
    }

    /// `DUTY` gives as much light at the rig's current as 255 does at the lowest. A duty that
    /// lags behind its current gives more than either, for up to a PWM period. That is too short
    /// to see, so this repeats it 100 times a second.
    pub fn duty_and_current<const DUTY: u8>(
        &mut self,
        needs: Option<u8>,
    ) -> Result<u8, Failure<B::Error, P::Error>>
    where
        M: HasPwmPeriod<CurrentCode: Default>,
    {
        self.step(
            needs,
            "What does it do when two equally bright settings begin to take turns? Ignore flicker.",
            &[
                default(ONCE),
                other(
                    "snaps on, snaps brighter, snaps off",
                    "DutyWaitsForPeriodEnd",
                    "Call a Dimmer's set_duty_only(true).",
                ),
            ],
            |led| {
                let weak = (M::CurrentCode::default(), 255);
                let strong = (led.current, DUTY);
                led.driver.set_pwm_period(PwmPeriod::Ms8);
                for turn in 0..400 {
                    let (current, duty) = if turn % 2 == 0 { weak } else { strong };
                    led.driver.set_current_code(Color::Red, current);
                    led.set_duty(duty);
                    // Turns of one length could keep step with the PWM period, and always miss.
                    led.hold(if turn == 0 { 3_000 } else { 3 + turn % 5 })?;
                }
                Ok(())
            },
        )
    }
}
