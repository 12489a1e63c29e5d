//! The steps with scrolls. Each waits long enough for an oscillator at half speed.

use embedded_hal::digital::OutputPin;
use embedded_hal::i2c::I2c;
use lv52xx::lv5230bg::Direction::Right;
use lv52xx::lv5230bg::registers::SCROLL_COUNT;
use lv52xx::lv5230bg::{Interval, Scroll};

use super::matrix::Matrix;
use crate::check::reset::Outcome;
use crate::check::step::{Answer, Check, default, other};

const BRISK: Interval = Interval::from_millis_const::<100>();

impl<I: I2c, P: OutputPin> Matrix<'_, I, P> {
    /// Shows the picture, and then `scroll` for `millis`.
    fn scroll(&mut self, scroll: Scroll, millis: u32) -> Outcome<I, P> {
        self.hold(1_000)?;
        self.driver.start_scroll(scroll)?;
        self.hold(millis)
    }
}

pub fn steps<I: I2c, P: OutputPin>(check: &mut Check<Matrix<'_, I, P>>) -> Outcome<I, P> {
    check.step(
        None,
        "What if it scrolls by 8 dots, and then stop_scroll is called?",
        &[
            default("snaps on, moves, jumps back, snaps off"),
            other(
                "snaps on, moves, snaps off",
                "StoppedScrollStaysPut",
                "Never stop: in a ticker, draw on the pages in turn.",
            ),
        ],
        |matrix| {
            matrix.scroll(Scroll::by(8, Right, BRISK), 2_500)?;
            matrix.driver.stop_scroll();
            matrix.hold(1_000)
        },
    )?;
    check.step(
        None,
        "What if it scrolls by 8 dots, and later by one?",
        &[
            default("snaps on, moves, jumps sideways, snaps off"),
            other(
                "snaps on, moves, jumps back, jumps sideways, snaps off",
                "ScrollStartsFromOrigin",
                "Call stop_scroll and redraw, as the ticker does.",
            ),
        ],
        |matrix| {
            matrix.scroll(Scroll::by(8, Right, BRISK), 1_500)?;
            matrix.scroll(Scroll::by(1, Right, Interval::MAX), 2_500)
        },
    )?;
    check.step(
        None,
        "How long does Scroll::continuous go on?",
        &[
            Answer {
                way_round: "Start it again at each interrupt.",
                ..default("snaps on, moves for 2 s, snaps off")
            },
            other(
                "snaps on, moves for 6 s, snaps off",
                "ZeroCountScrollsForever",
                "The driver expects this.",
            ),
        ],
        |matrix| matrix.scroll(Scroll::continuous(Right, BRISK), 6_000),
    )?;
    check.step(
        None,
        "How long does a scroll go on if its start bit is cleared after 1 s?",
        &[
            default("snaps on, moves for 3 s, snaps off"),
            other(
                "snaps on, moves for 1 s, snaps off",
                "ClearedStartBitHaltsScroll",
                "After a dropped future, stop the scroll and start it again.",
            ),
        ],
        |matrix| {
            matrix.scroll(Scroll::by(30, Right, BRISK), 1_050)?;
            // The driver's copy has the start bit at 0 once that has been sent.
            matrix.write(SCROLL_COUNT, matrix.driver.register(SCROLL_COUNT))?;
            matrix.hold(5_500)
        },
    )?;
    Ok(())
}
