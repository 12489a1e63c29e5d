//! The steps with fades of the whole display and of one level.

use embedded_hal::digital::OutputPin;
use embedded_hal::i2c::I2c;
use lv52xx::lv5230bg::FadeDirection::{In, Out};
use lv52xx::lv5230bg::registers::{FADE_CONTROL, PALETTE_FADE_CONTROL, PaletteFadeControl};
use lv52xx::lv5230bg::{Duty, Fade, FadeRate, Level, PaletteFade};

use super::matrix::Matrix;
use crate::check::answers::{ONCE, SCALE_THE_TIMES, TWICE};
use crate::check::reset::Outcome;
use crate::check::step::{Answer, Check, default, other};

const SLOWEST: FadeRate = FadeRate::MAX;
/// Time for all 64 steps even at half speed, and then for a look at the end.
const WHOLE_FADE_MS: u32 = 2 * 64 * SLOWEST.as_millis() + 1_000;

pub fn steps<I: I2c, P: OutputPin>(check: &mut Check<Matrix<'_, I, P>>) -> Outcome<I, P> {
    check.step(
        None,
        "How long does a fade in take? Take the nearest answer.",
        &[
            default("fades up for 2 s, snaps off"),
            other(
                "fades up for 4 s, snaps off",
                "OscillatorRunsAtHalfSpeed",
                SCALE_THE_TIMES,
            ),
        ],
        |matrix| {
            matrix.driver.start_fade(Fade::new(In, SLOWEST));
            matrix.hold(WHOLE_FADE_MS)
        },
    )?;
    check.step(
        None,
        "What if the start bit is then written as 1 again?",
        &[
            default("fades up, snaps off"),
            other(
                "fades up, snaps off, fades up, snaps off",
                "StartBitsClearThemselves",
                "After a bus error, stop a scroll and start it again.",
            ),
        ],
        |matrix| {
            matrix.driver.start_fade(Fade::new(In, SLOWEST));
            let start = matrix.driver.register(FADE_CONTROL);
            matrix.hold(WHOLE_FADE_MS)?;
            matrix.write(FADE_CONTROL, start)?;
            matrix.hold(WHOLE_FADE_MS)
        },
    )?;
    check.step(
        None,
        "How does a fade out end?",
        &[
            default("snaps on, fades out"),
            other(
                "snaps on, fades out, snaps on, snaps off",
                "PictureReturnsAfterFadeOut",
                "Blank the display at the interrupt.",
            ),
        ],
        |matrix| {
            matrix.hold(1_000)?;
            matrix.driver.start_fade(Fade::new(Out, SLOWEST));
            matrix.hold(WHOLE_FADE_MS)
        },
    )?;
    check.step(
        None,
        "What if it is stopped before its end?",
        &[
            default("snaps on, fades down, snaps brighter, snaps off"),
            other(
                "snaps on, fades down, snaps off",
                "StoppedFadeKeepsItsLevel",
                "Call reset after stop_fade.",
            ),
        ],
        |matrix| {
            matrix.hold(1_000)?;
            matrix.driver.start_fade(Fade::new(Out, SLOWEST));
            matrix.hold(1_600)?;
            matrix.driver.stop_fade();
            matrix.hold(1_500)
        },
    )?;
    check.step(
        None,
        "Does a palette fade out of dim dots take seconds, or a moment?",
        &[
            default("snaps on, fades out"),
            other(
                ONCE,
                "PaletteFadeStepsByDuty",
                "Wait on INTO, not on a delay.",
            ),
        ],
        |matrix| {
            matrix.driver.set_palette(Level::L7, Duty::new(7)?);
            matrix.hold(1_000)?;
            let fade = PaletteFade::new(Level::L7, Out, SLOWEST);
            matrix.driver.start_palette_fade(fade);
            matrix.hold(WHOLE_FADE_MS)
        },
    )?;
    check.step(
        None,
        "What if a palette fade in is enabled for a second, but not started?",
        &[
            Answer {
                way_round: "Set a faded-out level's duty to 0, or a power loss lights it again.",
                ..default(ONCE)
            },
            other(TWICE, "PaletteFadeInWaitsDark", "The driver expects this."),
        ],
        |matrix| {
            let fade = PaletteFadeControl::new()
                .with_level(Level::L7)
                .with_direction(In);
            for enabled in [false, true, false] {
                matrix
                    .driver
                    .set_register(PALETTE_FADE_CONTROL, fade.with_enabled(enabled))?;
                matrix.hold(1_000)?;
            }
            Ok(())
        },
    )?;
    Ok(())
}
