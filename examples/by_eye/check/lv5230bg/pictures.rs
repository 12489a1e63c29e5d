//! The steps with pictures that stand still or flash.

use core::num::NonZeroU8;

use embedded_hal::digital::OutputPin;
use embedded_hal::i2c::I2c;
use lv52xx::lv5230bg::registers::FLASHING;
use lv52xx::lv5230bg::{Dot, Duty, Interval, Level, MatrixSize, Page};

use super::matrix::{HALF, Matrix};
use crate::check::answers::{AUTO_INCREMENT, DARK, ONCE, RESET_PULSE, START_UP, TWICE};
use crate::check::reset::Outcome;
use crate::check::step::{ANYTHING_ELSE, Check, default, other};

pub fn any_layout<I: I2c, P: OutputPin>(check: &mut Check<Matrix<'_, I, P>>) -> Outcome<I, P> {
    check.step(
        None,
        "Do any dots light?",
        &[
            default(ONCE),
            other(
                DARK,
                "none",
                "Check the wiring. Then find the layout with bring-up, put it in LAYOUT, and start \
                 again.",
            ),
        ],
        |matrix| matrix.hold(2_000),
    )?;
    check.step(
        None,
        "What if their duty is the second byte of a burst?",
        AUTO_INCREMENT,
        |matrix| {
            matrix.driver.set_palette(Level::L7, Duty::MIN);
            matrix.hold(0)?;
            matrix.driver.set_palette(Level::L6, HALF);
            matrix.driver.set_palette(Level::L7, HALF);
            matrix.hold_in_bursts(NonZeroU8::MAX, 2_000)
        },
    )?;
    check.step(
        None,
        "What if the picture is lit, reset, and lit again?",
        RESET_PULSE,
        |matrix| {
            matrix.hold(1_000)?;
            matrix.quick_reset()?;
            matrix.viewer.delay_ms(1_000);
            matrix.wake()?;
            matrix.hold(1_000)
        },
    )?;
    check.step(
        None,
        "What if it is lit straight after a reset?",
        START_UP,
        |matrix| {
            matrix.quick_reset()?;
            // A chip that is still starting refuses this, and the dark matrix tells of that.
            if matrix.wake().is_ok() {
                matrix.hold(0)?;
            }
            matrix.viewer.delay_ms(2_000);
            Ok(())
        },
    )?;
    check.step(
        None,
        "What if it goes into standby, and wakes?",
        &[
            default(TWICE),
            other(
                ONCE,
                "StandbyClearsMemory",
                "After waking, invalidate and flush.",
            ),
        ],
        |matrix| {
            for standby in [false, true, false] {
                matrix.driver.set_standby(standby);
                matrix.hold(1_000)?;
            }
            Ok(())
        },
    )?;
    check.step(
        None,
        "What if it is written in standby?",
        &[
            default(ONCE),
            other(
                DARK,
                "StandbyIgnoresWrites",
                "After the first flush, and after waking, invalidate and flush.",
            ),
        ],
        |matrix| {
            matrix.driver.set_standby(true);
            matrix.hold(0)?;
            matrix.driver.set_standby(false);
            matrix.hold(2_000)
        },
    )?;
    check.step(
        None,
        "What if the maximum duty falls to the dots' own?",
        &[
            default("snaps on, snaps dimmer, snaps off"),
            other(ONCE, "MaxDutyClips", "Dim through the palette."),
        ],
        |matrix| {
            // Both are a quarter: a palette entry counts from 1, and the maximum from 0.
            matrix.driver.set_palette(Level::L7, Duty::new(15)?);
            matrix.hold(1_500)?;
            matrix.driver.set_max_duty(Duty::new(16)?);
            matrix.hold(1_500)
        },
    )?;
    Ok(())
}

pub fn flashing<I: I2c, P: OutputPin>(check: &mut Check<Matrix<'_, I, P>>) -> Outcome<I, P> {
    const INTERVAL: Option<Interval> = Some(Interval::from_millis_const::<400>());
    let flashes = check.step(
        None,
        "What if the dots are set to flash?",
        &[
            default("keeps blinking"),
            other(
                ONCE,
                "DotsTakeThreeBits",
                "No FrameLayout describes this chip.",
            ),
        ],
        |matrix| {
            matrix.driver.set_flashing(INTERVAL);
            matrix.hold(4_000)
        },
    )?;
    check.step(
        Some(flashes),
        "And if that setting is written again and again?",
        &[
            default("keeps blinking"),
            other(
                ONCE,
                "RewriteRestartsFlashing",
                "Do not refresh while dots flash or pages switch.",
            ),
        ],
        |matrix| {
            matrix.driver.set_flashing(INTERVAL);
            for _ in 0..40 {
                matrix.hold(100)?;
                matrix.write(FLASHING, matrix.driver.register(FLASHING))?;
            }
            Ok(())
        },
    )?;
    Ok(())
}

pub fn known_layout<I: I2c, P: OutputPin>(check: &mut Check<Matrix<'_, I, P>>) -> Outcome<I, P> {
    const TOP_LEFT: fn(i32, i32) -> bool = |x, y| (x, y) == (0, 0);
    let layout = Some(check.step(
        None,
        "Both pages are shown in turn. Is each a border, one dot wide, of the 17 by 7 dots?",
        &[
            default("shows a border, snaps off"),
            other(
                ANYTHING_ELSE,
                "another layout or DotsTakeThreeBits",
                "Find the layout with bring-up, and put it in LAYOUT for the last steps.",
            ),
        ],
        |matrix| {
            // Level 1 lights only if the level is in the bits where the layout has it.
            matrix.driver.set_palette(Level::L1, HALF);
            matrix.draw(Level::L1.into(), |x, y| x % 16 == 0 || y % 6 == 0);
            matrix.hold(2_000)?;
            matrix.driver.set_page(Page::Two);
            matrix.hold(2_000)
        },
    )?);
    check.step(
        layout,
        "What does the top left dot do under the horizontal mirror?",
        &[
            default("snaps on, jumps sideways, snaps off"),
            other(
                "snaps on, jumps up or down, snaps off",
                "MirrorAxesAreSwapped",
                "Use the other mirror.",
            ),
        ],
        |matrix| {
            matrix.draw(Dot::FULL, TOP_LEFT);
            matrix.hold(1_500)?;
            matrix.driver.set_mirrored_horizontally(true);
            matrix.hold(1_500)
        },
    )?;
    check.step(
        layout,
        "Mirrored to the far corner, what if column 0 goes off and on?",
        &[
            default(ONCE),
            other(
                TWICE,
                "SwitchesFollowMirrors",
                "Under a mirror, count the lines from the other end.",
            ),
        ],
        |matrix| {
            matrix.draw(Dot::FULL, TOP_LEFT);
            matrix.driver.set_mirrored_horizontally(true);
            matrix.driver.set_mirrored_vertically(true);
            for enabled in [true, false, true] {
                matrix.driver.set_column_enabled(0, enabled)?;
                matrix.hold(1_000)?;
            }
            Ok(())
        },
    )?;
    check.step(
        layout,
        "What does the top left dot do at 15 by 5?",
        &[
            default(ONCE),
            other(
                DARK,
                "SmallMatrixIsCentred",
                "Stay at 17 by 7, and switch the spare lines off.",
            ),
        ],
        |matrix| {
            matrix.draw(Dot::FULL, TOP_LEFT);
            matrix.driver.set_matrix_size(MatrixSize::Dots5x15)?;
            matrix.hold(2_000)
        },
    )?;
    Ok(())
}
