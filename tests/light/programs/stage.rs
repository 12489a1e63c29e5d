//! The settings of a dimmer and a limit, and the wrappers that carry them out.

use fastrand::Rng;
use lv52xx::bus::{AsyncBus, BlockingBus};
use lv52xx::power::{Board, Limited};
use lv52xx::{Dimmer, Gamma, Leds, Microamps};

use super::layer::{AnyOutput, Layer};
use crate::rig::pick;

pub type Boards = &'static [Board];

/// A user's curve need not rise.
static JAGGED: [u16; 256] = {
    let (mut table, mut value) = ([0; 256], 0);
    while value < 256 {
        table[value] = (value * 40_503) as u16;
        value += 1;
    }
    table
};

#[derive(Clone, Copy, Debug)]
pub struct Dimming {
    /// In 65,535ths.
    pub brightness: u16,
    pub white_balance: [u8; 3],
    pub gamma: Gamma,
    pub duty_only: bool,
    pub steady: bool,
}

impl Dimming {
    pub const NEUTRAL: Self = Self {
        brightness: u16::MAX,
        white_balance: [u8::MAX; 3],
        gamma: Gamma::LINEAR,
        duty_only: false,
        steady: false,
    };

    pub fn any(rng: &mut Rng) -> Self {
        let mut dimming = Self {
            steady: rng.bool(),
            ..Self::NEUTRAL
        };
        for _ in 0..rng.u8(..5) {
            dimming.change(rng);
        }
        dimming
    }

    /// Changes one setting, and says which.
    fn change(&mut self, rng: &mut Rng) -> Setting {
        let mut share = || {
            let any = rng.u8(..);
            pick(rng, &[u8::MAX, any, any, any / 16])
        };
        let shares = [share(), share(), share()];
        let setting = pick(rng, &Setting::ALL);
        match setting {
            Setting::Brightness => self.brightness = 257 * u16::from(shares[0]),
            Setting::FineBrightness => {
                let (near, any) = (
                    self.brightness.saturating_add_signed(rng.i16(-300..300)),
                    rng.u16(..),
                );
                self.brightness = pick(rng, &[near, any, self.brightness]);
            }
            Setting::Steady => self.steady = rng.bool(),
            Setting::WhiteBalance => self.white_balance = shares,
            Setting::Gamma => {
                self.gamma = pick(
                    rng,
                    &[Gamma::LINEAR, Gamma::CIE, Gamma::from_table(&JAGGED)],
                );
            }
            Setting::DutyOnly => self.duty_only = rng.u8(..3) == 0,
        }
        setting
    }

    fn apply<L: Leds>(self, setting: Setting, dimmer: &mut Dimmer<L>) {
        match setting {
            Setting::Brightness => call!(dimmer.set_brightness((self.brightness / 257) as u8)),
            Setting::FineBrightness => call!(dimmer.set_fine_brightness(self.brightness)),
            Setting::Steady => call!(dimmer.set_steady(self.steady)),
            Setting::WhiteBalance => call!(dimmer.set_white_balance(self.white_balance)),
            Setting::Gamma => call!(dimmer.set_gamma(self.gamma)),
            Setting::DutyOnly => call!(dimmer.set_duty_only(self.duty_only)),
        }
    }

    pub fn around<L: Leds>(self, leds: L) -> Dimmer<L> {
        let mut dimmer = Dimmer::new(leds);
        for setting in Setting::ALL {
            self.apply(setting, &mut dimmer);
        }
        dimmer
    }
}

#[derive(Clone, Copy)]
enum Setting {
    Brightness,
    FineBrightness,
    Steady,
    WhiteBalance,
    Gamma,
    DutyOnly,
}

impl Setting {
    const ALL: [Self; 6] = [
        Self::Brightness,
        Self::FineBrightness,
        Self::Steady,
        Self::WhiteBalance,
        Self::Gamma,
        Self::DutyOnly,
    ];
}

#[derive(Clone, Copy)]
pub struct Limit {
    pub boards: Boards,
    pub budget: u32,
}

impl Limit {
    pub fn around<L: Leds>(self, leds: L) -> Limited<L, Boards> {
        Limited::new(leds, self.boards, Microamps(self.budget))
    }
}

impl std::fmt::Debug for Limit {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} µA", self.budget)
    }
}

/// From one that dims nearly any picture to one that none can reach.
pub fn any_budget(chips: usize, rng: &mut Rng) -> u32 {
    let most = pick(rng, &[5_000, 30_000, 120_000, 1_500_000]);
    chips as u32 * rng.u32(..most)
}

/// What stands between the setters and the chips.
#[derive(Clone, Copy, Debug, Default)]
pub struct Stage {
    pub dimming: Option<Dimming>,
    pub limit: Option<Limit>,
}

impl Stage {
    pub fn any(boards: Boards, rng: &mut Rng) -> Self {
        let budget = any_budget(boards.len(), rng);
        Self {
            dimming: rng.bool().then(|| Dimming::any(rng)),
            limit: rng.bool().then_some(Limit { boards, budget }),
        }
    }
}

enum Wrappers<L> {
    None(L),
    Dimmer(Dimmer<L>),
    Limit(Limited<L, Boards>),
    LimitOutside(Limited<Dimmer<L>, Boards>),
    DimmerOutside(Dimmer<Limited<L, Boards>>),
}

/// LEDs in their wrappers, and the test's own record of what those were told.
pub struct Stack<L> {
    wrappers: Wrappers<L>,
    stage: Stage,
}

impl<L: Layer + Leds<Bus: BlockingBus + AsyncBus, Output: AnyOutput>> Stack<L> {
    pub fn outermost(&mut self) -> (&mut dyn Layer, Stage) {
        let layer: &mut dyn Layer = match &mut self.wrappers {
            Wrappers::None(leds) => leds,
            Wrappers::Dimmer(leds) => leds,
            Wrappers::Limit(leds) => leds,
            Wrappers::LimitOutside(leds) => leds,
            Wrappers::DimmerOutside(leds) => leds,
        };
        (layer, self.stage)
    }

    /// Lends the wrappers to the one of `extra` that they lack, if they lack just one.
    pub fn lend<T>(&mut self, extra: Stage, work: impl FnOnce(&mut dyn Layer) -> T) -> (T, Stage) {
        let mut stage = self.stage;
        let result = match (&mut self.wrappers, extra.dimming, extra.limit) {
            (Wrappers::Dimmer(leds), _, Some(limit)) => {
                stage.limit = Some(limit);
                work(&mut limit.around(leds))
            }
            (Wrappers::Limit(leds), Some(dimming), _) => {
                stage.dimming = Some(dimming);
                work(&mut dimming.around(leds))
            }
            _ => work(self.outermost().0),
        };
        (result, stage)
    }

    /// The layer under the outermost, with the part of the stage that it knows of.
    pub fn inner(&mut self) -> (&mut dyn Layer, Stage) {
        let mut stage = self.stage;
        let layer: &mut dyn Layer = match &mut self.wrappers {
            Wrappers::None(leds) => leds,
            Wrappers::Dimmer(leds) => {
                stage.dimming = None;
                call!(leds.undimmed_mut())
            }
            Wrappers::DimmerOutside(leds) => {
                stage.dimming = None;
                call!(leds.undimmed_mut())
            }
            Wrappers::Limit(leds) => {
                stage.limit = None;
                call!(leds.unlimited_mut())
            }
            Wrappers::LimitOutside(leds) => {
                stage.limit = None;
                call!(leds.unlimited_mut())
            }
        };
        (layer, stage)
    }
}

impl<L: Leds> Stack<L> {
    pub fn new(leds: L, stage: Stage, rng: &mut Rng) -> Self {
        match (stage.dimming, stage.limit, rng.u8(..4)) {
            (Some(dimming), Some(limit), 0) => {
                let wrappers = Wrappers::DimmerOutside(dimming.around(limit.around(leds)));
                Self { wrappers, stage }
            }
            _ => Self::limit_outside(leds, stage),
        }
    }

    pub fn limit_outside(leds: L, stage: Stage) -> Self {
        let wrappers = match (stage.dimming, stage.limit) {
            (None, None) => Wrappers::None(leds),
            (Some(dimming), None) => Wrappers::Dimmer(dimming.around(leds)),
            (None, Some(limit)) => Wrappers::Limit(limit.around(leds)),
            (Some(dimming), Some(limit)) => {
                Wrappers::LimitOutside(limit.around(dimming.around(leds)))
            }
        };
        Self { wrappers, stage }
    }

    pub fn limited(&mut self) -> &mut Limited<L, Boards> {
        match &mut self.wrappers {
            Wrappers::Limit(leds) => leds,
            _ => panic!("{:?} is not a limit alone", self.stage),
        }
    }

    pub fn limited_dimmer(&mut self) -> &mut Limited<Dimmer<L>, Boards> {
        match &mut self.wrappers {
            Wrappers::LimitOutside(leds) => leds,
            _ => panic!("{:?} is not a limit around a dimmer", self.stage),
        }
    }

    pub fn innermost(&self) -> &L {
        match &self.wrappers {
            Wrappers::None(leds) => leds,
            Wrappers::Dimmer(leds) => leds.undimmed(),
            Wrappers::Limit(leds) => leds.unlimited(),
            Wrappers::LimitOutside(leds) => leds.unlimited().undimmed(),
            Wrappers::DimmerOutside(leds) => leds.undimmed().unlimited(),
        }
    }

    pub fn innermost_mut(&mut self) -> &mut L {
        match &mut self.wrappers {
            Wrappers::None(leds) => leds,
            Wrappers::Dimmer(leds) => leds.undimmed_mut(),
            Wrappers::Limit(leds) => leds.unlimited_mut(),
            Wrappers::LimitOutside(leds) => leds.unlimited_mut().undimmed_mut(),
            Wrappers::DimmerOutside(leds) => leds.undimmed_mut().unlimited_mut(),
        }
    }

    /// Calls one setter of the dimmer, if there is one.
    pub fn change_dimming(&mut self, rng: &mut Rng) {
        let Some(dimming) = &mut self.stage.dimming else {
            return;
        };
        let setting = dimming.change(rng);
        match &mut self.wrappers {
            Wrappers::Dimmer(leds) => dimming.apply(setting, leds),
            Wrappers::DimmerOutside(leds) => dimming.apply(setting, leds),
            Wrappers::LimitOutside(leds) => match (setting, rng.u8(..4)) {
                (Setting::Brightness, 1..) => {
                    call!(leds.set_brightness((dimming.brightness / 257) as u8))
                }
                (Setting::FineBrightness, 1..) => {
                    call!(leds.set_fine_brightness(dimming.brightness))
                }
                _ => dimming.apply(setting, leds.unlimited_mut()),
            },
            Wrappers::None(_) | Wrappers::Limit(_) => unreachable!(),
        }
    }

    pub fn change_budget(&mut self, rng: &mut Rng) {
        let Some(limit) = &mut self.stage.limit else {
            return;
        };
        let (any, near) = (any_budget(limit.boards.len(), rng), limit.budget / 20);
        let near = limit.budget - near + rng.u32(..=2 * near);
        limit.budget = pick(rng, &[any, near]);
        let budget = Microamps(limit.budget);
        match &mut self.wrappers {
            Wrappers::Limit(leds) => call!(leds.set_budget(budget)),
            Wrappers::LimitOutside(leds) => call!(leds.set_budget(budget)),
            Wrappers::DimmerOutside(leds) => leds.undimmed_mut().set_budget(budget),
            Wrappers::None(_) | Wrappers::Dimmer(_) => unreachable!(),
        }
    }
}
