//! What must hold at every point of any program.

use std::collections::HashSet;

use lv52xx::lv5230bg::registers::*;
use lv52xx::lv5230bg::{Level, MatrixSize};
use lv52xx_sim::Animation;

use crate::bench::{Bench, Display, frame_memory};

const ANIMATIONS: [Animation; 3] = [Animation::Scroll, Animation::Fade, Animation::PaletteFade];

/// The start bits and the interrupt clears.
fn one_shot_bits(register: u8) -> u8 {
    match register {
        0x00 => 0x07,
        0x05 => 0x80,
        0x06 | 0x0B => 0x40,
        _ => 0,
    }
}

fn control_registers(display: &Display) -> Vec<(u8, u8)> {
    macro_rules! read {
        ($($register:expr),+) => { [$(($register.address(), display.register($register).into())),+] };
    }
    let settings = read!(
        CONTROL,
        VIEW,
        FLASHING,
        AUTO_PAGE,
        SCROLL_CONTROL,
        SCROLL_COUNT,
        FADE_CONTROL,
        ROW_SWITCHES,
        COLUMN_SWITCHES,
        COLUMNS_9_TO_16_OFF,
        COLUMNS_1_TO_8_OFF,
        PALETTE_FADE_CONTROL,
        PALETTE_FADE_RATE,
        MAX_DUTY
    );
    let duties = Level::ALL
        .into_iter()
        .flat_map(|level| read!(palette(level)));
    settings.into_iter().chain(duties).collect()
}

/// Each register's address, and what the driver says that it holds.
fn registers(display: &Display) -> Vec<(u8, u8)> {
    let mut whole = display.clone();
    whole.set_matrix_size(MatrixSize::Dots7x17).unwrap();
    let frames = (0..=u8::MAX).zip(frame_memory(&mut whole));
    let mut registers = control_registers(display);
    registers.extend(frames.filter_map(|(address, byte)| Some((address, byte?))));
    for (register, value) in &mut registers {
        *value &= !one_shot_bits(*register);
    }
    registers
}

/// Which animations the driver has queued a start of.
fn queued(display: &Display) -> [bool; 3] {
    let (fade, palette) = (
        display.register(FADE_CONTROL),
        display.register(PALETTE_FADE_CONTROL),
    );
    [
        display.register(SCROLL_CONTROL).enabled() && display.register(SCROLL_COUNT).start(),
        fade.enabled() && fade.start(),
        palette.enabled() && palette.start(),
    ]
}

fn started(display: &Display) -> [bool; 3] {
    [
        display.scroll().is_some(),
        display.fade().is_some(),
        display.palette_fade().is_some(),
    ]
}

#[derive(Default)]
pub struct Referee {
    ever_set: HashSet<(u8, u8)>,
    /// For each start that left the queue in a call that failed: whether it has fired.
    in_doubt: [Option<bool>; 3],
}

impl Referee {
    /// Watches one call that does I/O, and returns whether it succeeded.
    pub fn watch(
        &mut self,
        bench: &Bench,
        display: &mut Display,
        is_flush: bool,
        call: impl FnOnce(&mut Display) -> bool,
    ) -> bool {
        self.note(display);
        let counts = || ANIMATIONS.map(|it| (bench.matrix.starts(it), bench.matrix.clears(it)));
        let (before, was_queued, clears) =
            (counts(), queued(display), display.register(CONTROL).bits());
        let was_started = started(display);
        let succeeded = call(display);
        for (nth, (after, is_queued)) in counts().into_iter().zip(queued(display)).enumerate() {
            let (fired, cleared) = (after.0 - before[nth].0, after.1 - before[nth].1);
            let in_doubt = self.in_doubt[nth].filter(|_| was_started[nth]);
            let may_fire = is_flush && (was_queued[nth] || in_doubt.is_some());
            let must_fire = was_queued[nth] || in_doubt == Some(false);
            let clear_due = u64::from(is_flush && (was_queued[nth] || clears >> nth & 1 != 0));
            assert!(
                fired <= may_fire.into() && cleared <= clear_due,
                "a one-shot bit went out unasked"
            );
            assert!(
                !is_queued || was_queued[nth] || in_doubt.is_some(),
                "a start was queued unasked"
            );
            if succeeded && is_flush {
                assert!(fired >= must_fire.into() && !is_queued, "a start was lost");
                assert_eq!(cleared, clear_due);
                self.in_doubt[nth] = None;
            } else if was_queued[nth] || in_doubt.is_some() {
                let has_fired = fired == 1 || !must_fire;
                assert!(has_fired || started(display)[nth], "a start was lost");
                self.in_doubt[nth] = match (was_queued[nth], is_queued) {
                    // If this start is taken back, an earlier one is still in doubt.
                    (true, true) => in_doubt,
                    (false, true) => None,
                    (_, false) => Some(has_fired),
                };
            }
        }
        if succeeded && is_flush {
            assert!(display.is_flushed());
        }
        succeeded
    }

    fn note(&mut self, display: &Display) {
        for (register, value) in registers(display) {
            self.ever_set.insert((register, value));
            // A fade may be settled: turned into a fade in, or switched off.
            if let Some(direction) = [(0x06, 0x20), (0x0B, 0x08)]
                .iter()
                .find(|it| it.0 == register)
            {
                let settled = [value & !direction.1, value & !direction.1 & !0x80];
                self.ever_set.extend(settled.map(|value| (register, value)));
            }
        }
        // A scroll is switched off to rewind it.
        self.ever_set.extend([(0x04, 0), (0x05, 0)]);
    }

    /// Flushes, and checks that the chip equals the driver and never held what nobody set.
    ///
    /// A flush may write a value between the old and the new where either would flash, such as
    /// the union of two sets of row switches. None of these programs needs one; see `light.rs`.
    pub fn conclude(mut self, bench: &Bench, display: &mut Display) {
        assert!(self.watch(bench, display, true, |display| display.flush().is_ok()));
        let on_chip = bench.chip.registers();
        for (register, value) in registers(display) {
            let held = on_chip[usize::from(register)] & !one_shot_bits(register);
            assert_eq!(held, value, "in register {register:#04x}");
        }
        for write in bench.sim.writes() {
            assert_eq!(write.chip, bench.chip.id());
            let value = write.value & !one_shot_bits(write.register);
            assert!(
                self.ever_set.contains(&(write.register, value)),
                "nobody set {write:x?}"
            );
        }
    }

    /// A refresh that comes before a register's first flush writes its reset value.
    pub fn allow_reset_values(&mut self, display: &Display) {
        self.ever_set.extend(
            registers(display)
                .into_iter()
                .map(|(register, _)| (register, 0)),
        );
    }
}
