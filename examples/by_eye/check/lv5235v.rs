//! The LV5235V's check.

use core::num::NonZeroU8;

use embedded_hal::digital::OutputPin;
use embedded_hal::i2c::I2c;
use lv52xx::Refresh;
use lv52xx::bus::{Capped, I2cBus};
use lv52xx::lv5235v::Channel::{B1, G1, R1};
use lv52xx::lv5235v::FadeRate::{self, Instant, Ms8, Ms16, Ms32};
use lv52xx::lv5235v::{Address, CurrentCode, Lv5235v, Model, OutputMode};

use super::answers::{AUTO_INCREMENT, DARK, ONCE, RESET_PULSE, SCALE_THE_TIMES, START_UP, TWICE};
use super::led::Led;
use super::reset::Outcome;
use super::step::{Check, Viewer, default, other};

type Fader<'a, I, P> = Led<'a, Model, I2cBus<I>, P>;

pub fn lv5235v<I: I2c, P: OutputPin>(
    i2c: I,
    address: Address,
    reset: P,
    viewer: &mut dyn Viewer,
) -> Outcome<I, P> {
    let led = Led {
        driver: Lv5235v::detached(address),
        bus: I2cBus::new(i2c),
        reset,
        viewer,
        current: CurrentCode::new_const::<7>(),
    };
    let mut check = Check::begin(led, "LV5235V: watch the LED on LEDR1.")?;
    steady_light(&mut check)?;
    let fades = Some(check.step(
        None,
        "What does it do on fade_in, and then on fade_out?",
        &[
            default("fades up, fades out"),
            other(
                "fades up, snaps off",
                "FadeBitGivesDirection",
                "Keep the output enabled and in fade mode. set_fade_enabled(true) fades it in, and \
                 false fades it out.",
            ),
            other(
                ONCE,
                "FadeBitStartsFade",
                "In fade mode, call set_fade_enabled(false), then set_enabled, then \
                 set_fade_enabled(true), with a flush after each.",
            ),
        ],
        |led| {
            led.fade_in(255, Ms8);
            led.hold(whole_fade_ms(Ms8))?;
            led.driver.set_fade_out_rate(Ms8);
            led.driver.fade_out(R1);
            led.hold(whole_fade_ms(Ms8))
        },
    )?);
    whole_fades(&mut check, fades)?;
    interrupted_fades(&mut check, fades)?;
    rewrites(&mut check, fades)?;
    check.end();
    Ok(())
}

/// Time for all 256 steps even at half speed, and then for a look at the end.
const fn whole_fade_ms(rate: FadeRate) -> u32 {
    2 * 256 * rate.as_micros() / 1_000 + 1_000
}

impl<I: I2c, P: OutputPin> Fader<'_, I, P> {
    fn fade_in(&mut self, duty: u8, rate: FadeRate) {
        self.driver.set_fade_in_rate(rate);
        self.driver.fade_in(R1, duty);
    }

    /// Shows full light in fade mode, ready to fade out at `rate`.
    fn light_in_fade_mode(&mut self, rate: FadeRate) -> Outcome<I, P> {
        self.fade_in(255, Instant);
        self.driver.set_fade_out_rate(rate);
        self.hold(2_000)
    }

    fn fade_halfway_out(&mut self) -> Outcome<I, P> {
        self.light_in_fade_mode(Ms16)?;
        self.driver.fade_out(R1);
        self.hold(2_500)
    }

    /// Writes every register's own value again.
    fn refresh(&mut self) -> Outcome<I, P> {
        let mut bus = Capped::new(&mut self.bus, NonZeroU8::MIN);
        let mut whole_round = Refresh::new_const::<{ u16::MAX }>();
        Ok(self.driver.refresh_on(&mut bus, &mut whole_round)?)
    }
}

fn steady_light<I: I2c, P: OutputPin>(check: &mut Check<Fader<'_, I, P>>) -> Outcome<I, P> {
    check.first_light(other(DARK, "none", "Check the wiring."))?;
    check.step(
        None,
        "What does it do when its duty is the second byte of a burst?",
        AUTO_INCREMENT,
        |led| {
            // The register ahead of R1's duty. In PWM mode it does nothing, even if 63 lands there.
            led.driver.set_forced_on(B1, true);
            led.set_duty(63);
            led.hold_in_bursts(NonZeroU8::MAX, 2_000)
        },
    )?;
    check.step(
        None,
        "What does it do if it is lit, reset, and lit again?",
        RESET_PULSE,
        |led| {
            led.set_duty(255);
            led.hold(1_500)?;
            led.driver.reset(&mut led.reset, &mut led.viewer)?;
            led.viewer.delay_ms(1_500);
            led.hold(1_500)
        },
    )?;
    check.step(
        None,
        "What does it do if it is lit straight after a reset?",
        START_UP,
        |led| {
            led.set_duty(255);
            led.driver.reset(&mut led.reset, &mut led.viewer)?;
            // A chip that is still starting refuses this, and the dark LED tells of that.
            let _ = led.hold(0);
            led.viewer.delay_ms(2_000);
            Ok(())
        },
    )?;
    check.duty_and_current::<32>(None)?;
    check.step(
        None,
        "What does it do if it is full on, disabled, and enabled again?",
        &[
            default(TWICE),
            other(
                ONCE,
                "ForcedOutputIgnoresEnable",
                "Darken such an output with set_full_on(channel, false).",
            ),
        ],
        |led| {
            led.driver.set_full_on(R1, true);
            for enabled in [true, false, true] {
                led.driver.set_enabled(R1, enabled);
                led.hold(1_500)?;
            }
            Ok(())
        },
    )?;
    Ok(())
}

fn whole_fades<I: I2c, P: OutputPin>(
    check: &mut Check<Fader<'_, I, P>>,
    fades: Option<u8>,
) -> Outcome<I, P> {
    check.step(
        fades,
        "How long does fade_in(255) take at 16 ms a step? Take the nearest answer.",
        &[
            default("fades up for 4 s, snaps off"),
            other(
                "fades up for 8 s, snaps off",
                "OscillatorRunsAtHalfSpeed",
                SCALE_THE_TIMES,
            ),
        ],
        |led| {
            led.fade_in(255, Ms16);
            led.hold(whole_fade_ms(Ms16))
        },
    )?;
    check.step(
        fades,
        "What does it do on fade_in(64) at 32 ms a step, and then at 64 in PWM mode?",
        &[
            default("fades up for 2 s, snaps off"),
            other(
                "fades up for 8 s, snaps off",
                "FadeTakes256Steps",
                "Wait 256 steps for every fade, whatever its duty.",
            ),
            other(
                "fades up for 8 s, snaps dimmer, snaps off",
                "FadeEndsAtFullDuty",
                "Fade only to 255, at a lower current, with no Dimmer or power limit.",
            ),
        ],
        |led| {
            led.fade_in(64, Ms32);
            led.hold(whole_fade_ms(Ms32))?;
            led.driver.set_output_mode(R1, OutputMode::Pwm);
            led.hold(2_000)
        },
    )?;
    check.step(
        fades,
        "What does it do when its duty goes from 255 to 64 in fade mode?",
        &[
            default("snaps on, fades down, snaps off"),
            other(
                "snaps on, snaps dimmer, snaps off",
                "NewDutySkipsFade or FadeTakes256Steps",
                "Ramp between duties yourself, in PWM mode.",
            ),
            other(
                ONCE,
                "FadeEndsAtFullDuty",
                "Darken it with fade_out, not with all_off.",
            ),
        ],
        |led| {
            led.light_in_fade_mode(Ms8)?;
            led.set_duty(64);
            led.hold(whole_fade_ms(Ms8))
        },
    )?;
    check.step(
        fades,
        "What does it do if it is lit, and then put in fade mode?",
        &[
            default(ONCE),
            other(
                "snaps on, snaps off, fades up, snaps off",
                "FadeModeStartsFromDark",
                "Light it with fade_in, even if it is not to ramp.",
            ),
        ],
        |led| {
            led.driver.set_fade_in_rate(Ms8);
            led.set_duty(255);
            led.hold(2_000)?;
            led.driver.set_fade_enabled(R1, true);
            led.driver.set_output_mode(R1, OutputMode::Fade);
            led.hold(whole_fade_ms(Ms8))
        },
    )?;
    Ok(())
}

fn interrupted_fades<I: I2c, P: OutputPin>(
    check: &mut Check<Fader<'_, I, P>>,
    fades: Option<u8>,
) -> Outcome<I, P> {
    const CUT_SHORT: &str = "snaps on, fades down, snaps off";
    const RUNS_ON: &str = "snaps on, fades out";
    const END_BY_MODE: &str = "To end a fade, put the output in PWM mode.";
    check.step(
        fades,
        "What does it do if it is put in PWM mode halfway through a fade out?",
        &[
            default(CUT_SHORT),
            other(
                RUNS_ON,
                "FadeRunsOnInPwmMode",
                "To end a fade, set an instant rate. If the next step is not a), let fades end.",
            ),
        ],
        |led| {
            led.fade_halfway_out()?;
            led.driver.set_output_mode(R1, OutputMode::Pwm);
            led.hold(whole_fade_ms(Ms16) - 2_500)
        },
    )?;
    let reads_rate = check.step(
        fades,
        "And if, halfway, the rate becomes instant?",
        &[
            default(CUT_SHORT),
            other(RUNS_ON, "FadeRateIsReadAtStart", END_BY_MODE),
        ],
        |led| {
            led.fade_halfway_out()?;
            led.driver.set_fade_out_rate(Instant);
            led.hold(whole_fade_ms(Ms16) - 2_500)
        },
    )?;
    check.step(
        Some(reads_rate),
        "And if the rate is instant for only a moment?",
        &[
            default(CUT_SHORT),
            other(RUNS_ON, "FadeRateIsReadAtEachStep", END_BY_MODE),
        ],
        |led| {
            led.fade_halfway_out()?;
            led.driver.set_fade_out_rate(Instant);
            led.hold(0)?;
            led.driver.set_fade_out_rate(Ms16);
            led.hold(whole_fade_ms(Ms16) - 2_500)
        },
    )?;
    Ok(())
}

/// Each of these readings includes the next, so the widest is ruled out first.
fn rewrites<I: I2c, P: OutputPin>(
    check: &mut Check<Fader<'_, I, P>>,
    fades: Option<u8>,
) -> Outcome<I, P> {
    const ONE_FADE: &str = "fades up, snaps off";
    const TWO_FADES: &str = "fades up, snaps off, fades up, snaps off";
    let spares_neighbours = check.step(
        fades,
        "What does it do if it fades in, and then its neighbour G1 is disabled?",
        &[
            default(ONE_FADE),
            other(
                TWO_FADES,
                "EnableWriteRestartsNeighbours",
                "Return to PWM mode when a fade has ended.",
            ),
        ],
        |led| {
            led.fade_in(255, Ms8);
            led.hold(whole_fade_ms(Ms8))?;
            led.driver.set_enabled(G1, false);
            led.hold(whole_fade_ms(Ms8))
        },
    )?;
    let spares_ended_fades = check.step(
        Some(spares_neighbours),
        "And if it fades in, and then the chip is refreshed?",
        &[
            default(ONE_FADE),
            other(
                TWO_FADES,
                "RewriteRestartsAnyFade",
                "Return to PWM mode when a fade has ended, and do not refresh until then.",
            ),
        ],
        |led| {
            led.fade_in(255, Ms8);
            led.hold(whole_fade_ms(Ms8))?;
            led.refresh()?;
            led.hold(whole_fade_ms(Ms8))
        },
    )?;
    check.step(
        Some(spares_ended_fades),
        "And if the chip is refreshed halfway through the fade?",
        &[
            default(ONE_FADE),
            other(
                TWO_FADES,
                "RewriteRestartsRunningFade",
                "Do not refresh while a fade runs, and cap the bus at 1.",
            ),
        ],
        |led| {
            led.fade_in(255, Ms16);
            led.hold(2_500)?;
            led.refresh()?;
            led.hold(whole_fade_ms(Ms16))
        },
    )?;
    Ok(())
}
