//! One bus under a supply: what it reports, and its pass.

use core::convert::Infallible;

use crate::bus::protocol::Facts;
use crate::bus::{BlockingBus, Bus};
use crate::cache::State;
use crate::light::{Dimming, Scale, Share, assume_flushed_at};
use crate::power::budget::as_draw;
use crate::power::flush::LimitedFlush;
use crate::power::limited::Account;
use crate::power::load::Load;
use crate::power::survey::Survey;
use crate::power::{Boards, Limited};
use crate::rgb::engine::{self, ChipList, Sender, Staged, Staging, each};
use crate::{Error, ErrorOf, Leds};

pub struct Report {
    pub survey: Survey,
    /// The bus's own, as a draw.
    pub budget: u64,
    pub highest_gain: Scale,
    pub is_steady: bool,
    /// After a pass: whether it has reached every chip that has power.
    pub has_darkened: bool,
    /// After a pass: whether it has held something back, and the bus can go on.
    pub can_send_the_rest: bool,
}

/// What a supply allows one bus for one pass.
pub struct Grant {
    pub share: Share,
    pub is_second_pass: bool,
    /// The most that the bus draws before the pass, and how far above that it may go.
    pub present: u64,
    pub headroom: i64,
}

/// A [`Limited`] of any type.
pub trait Port {
    fn report(&mut self) -> Result<Report, Error<Infallible>>;

    /// What its picture draws without a limit. A report must come first.
    fn unlimited_draw(&mut self) -> u64;

    fn assume_flushed_at(&mut self, share: Share);
}

/// All the buses of a supply.
pub trait Ports {
    fn for_each(&mut self, action: &mut dyn FnMut(&mut dyn Port));
}

/// A [`Limited`], or a `&mut` of one.
pub trait Member {
    type Bus: Bus;
    // Named, because `Send` cannot be seen through an `impl Leds`.
    type Leds: Leds<Bus = Self::Bus>;
    type Boards: Boards;

    fn limited(&mut self) -> &mut Limited<Self::Leds, Self::Boards>;
}

impl<L: Leds, P: Boards> Member for Limited<L, P> {
    type Bus = L::Bus;
    type Leds = L;
    type Boards = P;

    fn limited(&mut self) -> &mut Self {
        self
    }
}

impl<M: Member> Member for &mut M {
    type Bus = M::Bus;
    type Leds = M::Leds;
    type Boards = M::Boards;

    fn limited(&mut self) -> &mut Limited<M::Leds, M::Boards> {
        M::limited(self)
    }
}

pub type CauseOf<M> = <<M as Member>::Bus as Bus>::Error;

impl<L: Leds, P: Boards> Port for Limited<L, P> {
    fn report(&mut self) -> Result<Report, Error<Infallible>> {
        self.leds.__forget();
        let (bus, chips, dimming, _) = self.leds.__parts_mut();
        engine::prepare(bus, chips)?;
        let mut survey = self.budget.survey(chips, dimming, &mut self.memory)?;

        // A failure on I²C concerns one chip. On the other buses it ends the pass.
        let goes_on = <L::Bus as Bus>::Protocol::ACKNOWLEDGED;
        let ran_to_the_end = self.account.is_some_and(|it| it.staged_every_chip);
        let (mut can_go_on, mut has_darkened) = (ran_to_the_end, ran_to_the_end);
        let mut is_known = true;
        for state in each::<dyn Sender>(chips).filter_map(Sender::doubt) {
            can_go_on &= goes_on;
            has_darkened &= goes_on && state == State::Absent;
            is_known &= !state.may_hold_anything();
        }
        let holds = |account: &Account| is_known && account.interruptions == bus.interruptions();
        if let Some(account) = self.account.filter(holds) {
            survey.present = survey.present.min(account.most_drawn);
        }
        let mut loads = each::<dyn Load<L::__Dimming>>(chips);
        Ok(Report {
            survey,
            budget: as_draw(self.budget.current),
            highest_gain: dimming.highest_gain(),
            is_steady: dimming.is_steady(),
            has_darkened,
            can_send_the_rest: can_go_on && loads.any(|chip| chip.staged().held_back),
        })
    }

    fn unlimited_draw(&mut self) -> u64 {
        let (chips, dimming, _) = self.leds.__parts();
        self.budget.unlimited_draw(chips, dimming, &mut self.memory)
    }

    fn assume_flushed_at(&mut self, share: Share) {
        assume_flushed_at(self, share);
    }
}

impl<L: Leds, P: Boards> Limited<L, P> {
    pub(super) fn send(&mut self, grant: Grant) -> Result<(), ErrorOf<L>>
    where
        L::Bus: BlockingBus,
    {
        let (bus, chips, pass) = self.pass(grant);
        engine::flush(bus, chips, pass)
    }

    #[cfg(feature = "async")]
    pub(super) async fn send_async(&mut self, grant: Grant) -> Result<(), ErrorOf<L>>
    where
        L::Bus: crate::bus::AsyncBus,
    {
        let (bus, chips, pass) = self.pass(grant);
        engine::flush_async(bus, chips, pass).await
    }

    fn pass(&mut self, grant: Grant) -> (&mut L::Bus, &mut L::Chips, Pass<'_, P, L::__Dimming>) {
        let (bus, chips, dimming, _) = self.leds.__parts_mut();
        let account = self.account.insert(Account {
            staged_every_chip: false,
            most_drawn: grant.present,
            interruptions: bus.interruptions(),
        });
        let mut flush = LimitedFlush::new(&self.budget, dimming, &mut self.memory);
        flush.set_share(chips, grant.share);
        (flush.headroom, flush.is_second_pass) = (Some(grant.headroom), grant.is_second_pass);
        let pass = Pass {
            flush,
            ceiling: grant.present as i64 + grant.headroom,
            account,
        };
        (bus, chips, pass)
    }
}

/// One pass of a limited flush, with the share and the headroom of a [`Grant`].
struct Pass<'a, P, D> {
    flush: LimitedFlush<'a, P, D>,
    /// The draw at which no headroom would be left.
    ceiling: i64,
    account: &'a mut Account,
}

impl<P, D> Pass<'_, P, D> {
    fn update_account(&mut self) {
        self.account.most_drawn = (self.ceiling - self.flush.headroom.unwrap_or(0)) as u64;
    }
}

impl<C: ChipList, P: Boards, D: Dimming> Staging<C> for Pass<'_, P, D> {
    fn stage_chip(&mut self, chips: &mut C, index: usize) -> Option<Staged> {
        let doubt = chips.view::<dyn Sender>(index).and_then(Sender::doubt);
        if let Some(State::Known | State::MaybeReset) = doubt {
            // This chip's last write failed, so its draw is unknown. Let it darken, but do not spend
            // what that saves: the next report finds out how much it was.
            let headroom = self.flush.headroom.replace(-1);
            let staged = self.flush.stage_chip(chips, index);
            (self.flush.headroom, self.flush.last_saving) = (headroom, 0);
            return staged;
        }
        let staged = self.flush.stage_chip(chips, index);
        self.account.staged_every_chip = staged.is_none();
        self.update_account();
        staged
    }

    fn savings(&self) -> u64 {
        Staging::<C>::savings(&self.flush)
    }

    fn savings_delivered(&mut self, savings: u64) {
        Staging::<C>::savings_delivered(&mut self.flush, savings);
        self.update_account();
    }

    fn chip_failed(&mut self) {
        Staging::<C>::chip_failed(&mut self.flush);
    }

    /// The supply starts the second pass itself, once every bus has darkened.
    fn begin_second_pass(&mut self, _: &C) -> bool {
        false
    }
}
