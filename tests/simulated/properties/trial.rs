//! Runs a program on a subject, and checks what the chips latch as it goes.

use embedded_hal::i2c::{ErrorKind, NoAcknowledgeSource};
use fastrand::Rng;
use lv52xx::Refresh;
use lv52xx_sim::{Chip, Fault, Model, Protocol, Write};

use super::subject::{Setup, Subject};
use crate::rig::*;

pub const NACK: Fault =
    Fault::after_bytes(3).i2c_kind(ErrorKind::NoAcknowledge(NoAcknowledgeSource::Data));

/// How a flush or a refresh is made.
#[derive(Clone, Copy, Debug)]
pub struct Attempt {
    /// Where the bus allows it.
    pub is_async: bool,
    /// Which HAL call fails, and how.
    pub fault: Option<(u64, Fault)>,
    /// After how many polls an async call is dropped.
    pub polls: usize,
}

impl Attempt {
    pub const fn good(is_async: bool) -> Self {
        Self {
            is_async,
            fault: None,
            polls: usize::MAX,
        }
    }
}

pub struct Trial {
    pub bench: Bench,
    subject: Box<dyn Subject>,
    pub rng: Rng,
    bystanders: Vec<Chip>,
    /// For each chip, each state of its registers since the last good flush.
    were_set: Vec<Vec<Vec<u8>>>,
    /// The power limit, for as long as it promises anything about each latch.
    ceiling_ua: Option<u32>,
    pub frames: Vec<Vec<u8>>,
}

impl Trial {
    pub fn new(setup: Setup, seed: u64) -> Self {
        let (bench, mut subject) = setup();
        // At the addresses that a shifted or cut-off frame is likeliest to spell.
        let mut parts = Vec::from([0, 24, 55].map(part::<Lv52511>));
        parts.extend([0, 20].map(part::<Lv5237>));
        let attach = |part| bench.wires.attach(part).ok();
        let reset_values =
            |it: &&mut dyn AnyDriver| vec![vec![0; it.registers().len()], it.registers()];
        Self {
            bystanders: parts.into_iter().filter_map(attach).collect(),
            were_set: subject.drivers().iter().map(reset_values).collect(),
            // A fade follows a lower duty at its own pace.
            ceiling_ua: subject
                .budget_ua()
                .filter(|_| bench.chips[0].id().model != Model::Lv5235v),
            rng: Rng::with_seed(seed),
            frames: Vec::new(),
            bench,
            subject,
        }
    }

    pub fn call_setters(&mut self, count: usize) {
        let mut drivers = self.subject.drivers();
        for _ in 0..count {
            let chip = self.rng.usize(..drivers.len());
            drivers[chip].call_any_setter(&mut self.rng);
            self.were_set[chip].push(drivers[chip].registers());
        }
    }

    pub fn repaint(&mut self) {
        for (driver, were_set) in self.subject.drivers().into_iter().zip(&mut self.were_set) {
            driver.repaint(&mut self.rng);
            were_set.push(driver.registers());
        }
    }

    pub fn reset(&mut self) {
        self.subject.reset(&self.bench);
    }

    pub fn refresh(&mut self, refresh: &mut Refresh, attempt: Attempt) {
        self.send(Some(refresh), attempt);
    }

    /// Says whether it succeeded. If so, the chips must equal the drivers.
    pub fn flush(&mut self, attempt: Attempt) -> bool {
        let dimmed = self.subject.dimmed();
        let set = Vec::from_iter(self.subject.drivers().iter().map(|it| it.registers()));
        let expected = dimmed.unwrap_or_else(|| set.clone());
        for (were_set, expected) in self.were_set.iter_mut().zip(&expected) {
            were_set.push(expected.clone());
        }
        let succeeded = self.send(None, attempt);
        if succeeded {
            assert!(self.bench.hold(&expected), "a chip differs from its driver");
            assert!(!self.bench.is_selected());
            let calls = self.bench.sim.hal_calls();
            assert!(self.subject.send(None));
            assert_eq!(
                self.bench.sim.hal_calls(),
                calls,
                "a second flush had more to send"
            );
            self.were_set = expected
                .into_iter()
                .zip(set)
                .map(|(shown, set)| vec![shown, set])
                .collect();
        }
        succeeded
    }

    #[cfg_attr(not(feature = "async"), expect(unused_mut))]
    fn send(&mut self, mut refresh: Option<&mut Refresh>, attempt: Attempt) -> bool {
        let sim = &self.bench.sim.clone();
        if let Some((call, fault)) = attempt.fault {
            sim.fail_call(call, fault);
            // A limit takes a chip that does not acknowledge to be dark.
            self.ceiling_ua
                .take_if(|_| fault == NACK && self.bench.wires.protocol() == Protocol::I2c);
        }
        let mut outcome = None;
        #[cfg(feature = "async")]
        if attempt.is_async {
            let call = self.subject.send_async(refresh.as_deref_mut());
            outcome = call.map(|call| poll_then_drop(call, attempt.polls));
        }
        let outcome = outcome.unwrap_or_else(|| Some(self.subject.send(refresh)));
        let was_struck = attempt.fault.is_some() && sim.cancel_faults() == 0;
        assert!(
            outcome.is_none_or(|succeeded| succeeded != was_struck),
            "{attempt:?}"
        );
        self.check_latches();
        outcome == Some(true)
    }

    fn check_latches(&mut self) {
        assert!(self.bystanders.iter().all(|chip| chip.writes().is_empty()));
        if let Some(ceiling) = self.ceiling_ua {
            self.bench.assert_never_over(ceiling);
        }
        let is_limited = self.subject.budget_ua().is_some();
        let chips = self.bench.chips.iter().zip(self.subject.drivers());
        for ((chip, driver), were_set) in chips.zip(&self.were_set) {
            let first_duty = were_set[0].len() - driver.channel_count();
            for write in chip.writes() {
                let is_switch = usize::from(write.register) < first_duty;
                let is_fine = was_set(write, were_set, is_switch && is_limited);
                assert!(is_fine, "nobody set {write:02X?}; set were {were_set:02X?}");
            }
        }
        self.frames.extend(self.bench.take_frames());
    }
}

/// A power limit ends full-on output by output, so there a register may mix the bits of several
/// states.
fn was_set(write: Write, states: &[Vec<u8>], may_mix: bool) -> bool {
    let values = || {
        states
            .iter()
            .map(|state| state[usize::from(write.register)])
    };
    match (write.chip.model, write.register) {
        // A group is judged by the duties that it overwrites, which follow it in the log.
        (Model::Lv52511mn, 0x20..) => true,
        // `fade_in` clears an enable for a moment. `fades.rs` checks that it clears no other.
        (Model::Lv5235v, 0x05..0x08) => values().any(|value| write.value & !value == 0),
        _ if may_mix => write.value & !values().fold(0, |bits, value| bits | value) == 0,
        // After a failure the lower current is sent again, less the full-on bits that are to end.
        (Model::Lv5237ja, 0x01..0x04) => {
            values().any(|value| value & 0x1F == write.value & 0x1F && write.value & !value == 0)
        }
        _ => values().any(|value| value == write.value),
    }
}
