//! A flush skips the chips that did not change, so it must notice every change.
//!
//! Each case makes one change to a wall that has settled, by one way in. The next flush must hold
//! the budget, and give the light of new drivers in new wrappers.

use fastrand::Rng;
use lv52xx::lv52511mn::{Channel, Color, CurrentCode, Group, Led, Lv52511mn, registers};
use lv52xx::power::{Board, Limited, OutputStage, Supply};
use lv52xx::rgb::ColorOrder;
use lv52xx::{Chain, Dimmer, Gamma, Leds, Microamps, Millivolts, Ohms, Refresh};
use lv52xx_sim::{Fault, Line, Protocol};

use super::cores::List;
use super::fresh::show_afresh;
use super::stage::{Boards, Dimming, Limit, Stage};
use crate::meter::light;
use crate::rig::*;

type Chips = [Lv52511mn; 3];
type Wall = Limited<Dimmer<Chain<I2c, Chips>>, Boards>;

/// A wall, and the test's own record of its settings.
struct Case {
    bench: Bench,
    wall: Wall,
    dimming: Dimming,
    limit: Limit,
}

impl Case {
    fn settled(dimming: Dimming, budget: u32) -> Self {
        let (bench, mut chain) = chain::<I2c, _>(row::<Lv52511, 3>(0));
        let mut rng = Rng::with_seed(17);
        for (chip, most) in chain.chips_mut().iter_mut().zip([250, 60, 140]) {
            chip.set_top_current();
            chip.set_colors([(); 8].map(|()| [(); 3].map(|()| rng.u8(20..most))));
        }
        let boards = boards(board());
        let limit = Limit { boards, budget };
        let wall = limit.around(dimming.around(chain));
        let mut case = Self {
            bench,
            wall,
            dimming,
            limit,
        };
        case.flush_and_check();
        case
    }

    fn dimmer(&mut self) -> &mut Dimmer<Chain<I2c, Chips>> {
        self.wall.unlimited_mut()
    }

    fn chain(&mut self) -> &mut Chain<I2c, Chips> {
        self.dimmer().undimmed_mut()
    }

    fn chips(&mut self) -> &mut Chips {
        self.chain().chips_mut()
    }

    /// Puts new wrappers around the old chain, with the settings of the record.
    fn wrap_anew(&mut self) {
        let stand_in = Chain::consecutive(I2c::on(&self.bench));
        let chain = std::mem::replace(self.chain(), stand_in);
        self.wall = self.limit.around(self.dimming.around(chain));
    }

    fn set_budget(&mut self, budget: u32) {
        self.limit.budget = budget;
        self.wall.set_budget(Microamps(budget));
    }

    fn flush_and_check(&mut self) {
        let twins = Bench::new(Protocol::I2c, (0..3).map(part::<Lv52511>));
        let drivers = self.wall.unlimited().undimmed().chips().drivers();
        let in_order = Vec::from_iter(
            drivers
                .iter()
                .map(|it| &twins.chips[usize::from(it.straps())]),
        );
        let (dimming, limit) = (Some(self.dimming), Some(self.limit));
        show_afresh(&drivers, Stage { dimming, limit }, &in_order);
        assert!(!self.wall.is_flushed() || light(&self.bench) == light(&twins));
        let (is_limiting, estimate) = (self.wall.is_limiting(), self.wall.estimate());

        let mut chips = Vec::from_iter(drivers.iter().map(|driver| driver.rebuilt()));
        let chain = Chain::new(I2c::on(&twins), &mut chips[..]).unwrap();
        let fresh = self.limit.around(self.dimming.around(chain));
        assert_eq!(
            (is_limiting, estimate),
            (fresh.is_limiting(), fresh.estimate())
        );

        self.bench.sim.clear_logs();
        let (before, budget) = (self.bench.supply_current_ua(), f64::from(self.limit.budget));
        self.wall.flush().unwrap();
        assert_eq!(light(&self.bench), light(&twins));
        assert!(peak_draw(before, self.bench.changes()) <= budget.max(before) + SLACK);
        assert!(self.bench.supply_current_ua() <= budget);

        let calls = self.bench.sim.hal_calls();
        assert!(self.wall.is_flushed());
        self.wall.flush().unwrap();
        assert_eq!(self.bench.sim.hal_calls(), calls);
    }
}

fn boards(board: Board) -> Boards {
    vec![board; 3].leak()
}

const FAR_OFF: u32 = 10_000_000;

const DUSK: Dimming = Dimming {
    brightness: 257 * 180,
    white_balance: [255, 176, 240],
    gamma: Gamma::CIE,
    ..Dimming::NEUTRAL
};

/// Under a limit that dims, one that nearly does and one that is far off.
fn check(change: fn(&mut Case)) {
    for dimming in [
        DUSK,
        Dimming {
            steady: true,
            ..DUSK
        },
        Dimming::NEUTRAL,
    ] {
        let demand = Case::settled(dimming, FAR_OFF).bench.supply_current_ua() as u32;
        for budget in [demand / 4, demand + demand / 20, FAR_OFF] {
            println!("{dimming:?} under {budget} µA");
            let mut case = Case::settled(dimming, budget);
            assert_eq!(case.wall.is_limiting(), budget < demand);
            change(&mut case);
            case.flush_and_check();
            // A stale draw shows only when light moves.
            for bright in [1, 0] {
                case.wall
                    .set_colors((0..16).map(|led| [if led / 8 == bright { 255 } else { 9 }; 3]));
                case.flush_and_check();
            }
        }
    }
}

macro_rules! ways_in {
    ($($name:ident: |$case:ident| $change:expr;)+) => {$(
        #[test]
        fn $name() {
            check(|$case| $change);
        }
    )+};
}

ways_in! {
    one_led: |it| it.wall.set_led(9, [255; 3]).unwrap();
    one_output: |it| it.wall.set_output(71, 255).unwrap();
    all_currents: |it| it.wall.set_currents([Microamps(9_000); 3], RESISTOR).unwrap();
    all_off: |it| it.chain().all_off();
    a_duty_through_chips_mut: |it| it.chips()[1].set_duty(Channel::G8, 255);
    a_current_through_chips_mut: |it| it.chips()[0].set_current_code(Color::Blue, CurrentCode::MIN);
    full_on: |it| it.chips()[2].set_full_on(Channel::R1, true);
    a_group: |it| it.chips()[1].set_group_duty(Group::Green, 255);
    a_raw_duty: |it| it.chips()[1].set_register(registers::duty(Channel::B2), 255);
    a_raw_current: |it| it.chips()[0].set_register(registers::current(Color::Red), registers::Current::new());
    a_raw_full_on_bit: |it| {
        let bits = registers::FullOn::new().with_led(Led::L4, true);
        it.chips()[1].set_register(registers::full_on(Color::Blue), bits)
    };
    the_color_order_of_one_chip: |it| it.chips()[0].set_color_order(ColorOrder::Gbr);
    the_color_order_of_all: |it| it.chain().set_color_order(ColorOrder::Grb);
    a_change_that_is_taken_back: |it| {
        let old = it.wall.led(3).unwrap();
        it.wall.set_led(3, [255; 3]).unwrap();
        assert!(!it.wall.is_flushed());
        it.wall.set_led(3, old).unwrap();
    };

    a_lower_budget: |it| it.set_budget(20_000);
    a_higher_budget: |it| it.set_budget(2 * it.limit.budget);
    a_budget_of_nothing_and_back: |it| {
        let budget = it.limit.budget;
        it.set_budget(0);
        it.flush_and_check();
        it.set_budget(budget);
    };
    brightness: |it| {
        it.dimming.brightness = 257 * 250;
        it.dimmer().set_brightness(250);
    };
    brightness_through_the_limit: |it| {
        it.dimming.brightness = 257 * 250;
        it.wall.set_brightness(250);
    };
    fine_brightness_through_the_limit: |it| {
        it.dimming.brightness -= 120;
        it.wall.set_fine_brightness(it.dimming.brightness);
    };
    steadiness: |it| {
        let steady = !it.dimming.steady;
        it.dimming.steady = steady;
        it.dimmer().set_steady(steady);
    };
    white_balance: |it| {
        // The same sum, on other colours.
        it.dimming.white_balance = [176, 240, 255];
        it.dimmer().set_white_balance([176, 240, 255]);
    };
    another_table: |it| {
        static HALF: [u16; 256] = [32_768; 256];
        it.dimming.gamma = Gamma::from_table(&HALF);
        it.dimmer().set_gamma(Gamma::from_table(&HALF));
    };
    duty_only: |it| {
        it.dimming.duty_only = true;
        it.dimmer().set_duty_only(true);
    };
    // A count of changes that wraps would take these for none.
    very_many_settings_between_two_flushes: |it| {
        it.dimming.brightness = 257 * 77;
        (0..=u16::MAX).rev().for_each(|turn| it.dimmer().set_brightness(turn as u8 ^ 77));
    };

    swapped_chips: |it| it.chips().swap(0, 1);
    swapped_chips_on_unlike_boards: |it| {
        let cautious = Board::new(Ohms(20_000), Millivolts(1000)).unwrap();
        it.limit.boards = vec![cautious, board(), board()].leak();
        it.wrap_anew();
        it.flush_and_check();
        it.chips().swap(0, 1);
    };
    a_new_driver: |it| {
        it.chips()[1] = detached(1);
        it.chips()[1].set_colors([[255; 3]; 8]);
    };
    a_clone_that_was_changed: |it| {
        let mut clone = it.chips()[1].clone();
        clone.set_colors([[255; 3]; 8]);
        it.chips()[1] = clone;
    };
    a_clone_that_was_flushed_by_itself: |it| {
        let mut clone = it.chips()[1].clone();
        clone.set_colors([[255; 3]; 8]);
        clone.flush_on(it.chain().bus_mut()).unwrap();
        it.chips()[1] = clone;
    };
    an_old_clone_that_is_invalidated: |it| {
        let old = it.chips().clone();
        it.wall.fill([200, 0, 90]);
        it.flush_and_check();
        *it.chips() = old;
        it.wall.invalidate();
    };

    a_new_dimmer_with_other_settings: |it| {
        it.dimming.brightness = 257 * 90;
        it.wrap_anew();
    };
    a_new_limit_with_another_budget: |it| {
        it.limit.budget = 25_000;
        it.wrap_anew();
    };
    a_new_limit_with_another_resistor: |it| {
        it.limit.boards = boards(Board::new(Ohms(15_000), Millivolts(1000)).unwrap());
        it.wrap_anew();
    };
    a_new_limit_with_boards_that_have_no_steps: |it| {
        let open_drain = OutputStage::OpenDrain([Microamps(24_000); 3]);
        it.limit.boards = boards(board().with_output_stage(open_drain));
        it.wrap_anew();
    };
    the_dimmer_replaced_inside_the_limit: |it| {
        it.dimming.brightness = 257 * 90;
        let chain = it.chain().clone();
        *it.dimmer() = it.dimming.around(chain);
    };
    another_dimmer_takes_a_turn: |it| {
        let other = Dimming { brightness: 257 * 30, ..it.dimming };
        it.limit.around(other.around(it.chain())).flush().unwrap();
    };
    another_limit_takes_a_turn: |it| {
        let other = Limit { budget: 9_000, ..it.limit };
        other.around(it.dimmer()).flush().unwrap();
    };
    a_limit_with_no_dimmer_takes_a_turn: |it| it.limit.around(it.chain()).flush().unwrap();
    another_wrapper_only_looks: |it| {
        it.wall.set_led(9, [255; 3]).unwrap();
        let (limit, dimming) = (Limit { budget: 9_000, ..it.limit }, Dimming { brightness: 257 * 30, ..DUSK });
        assert!(!limit.around(dimming.around(it.chain())).is_flushed());
    };
    some_chips_lent_to_another_chain: |it| {
        let (bus, dimming) = (I2c::on(&it.bench), Dimming { brightness: 257 * 30, ..DUSK });
        let mut other = dimming.around(Chain::new(bus, &mut it.chips()[1..]).unwrap());
        other.fill([255; 3]);
        other.flush().unwrap();
    };
    a_clone_of_the_wall_goes_on: |it| {
        it.wall.set_led(9, [255; 3]).unwrap();
        it.wall = it.wall.clone();
    };
    // Both count their changes on from the same state.
    a_clone_of_the_wall_takes_a_turn_with_other_settings: |it| {
        let mut clone = it.wall.clone();
        clone.unlimited_mut().set_brightness(30);
        clone.flush().unwrap();
        it.dimming.brightness = 257 * 90;
        it.dimmer().set_brightness(90);
        *it.chain() = clone.release().release();
    };

    a_supply_takes_a_turn: |it| Supply::new(Microamps(9_000)).flush([&mut it.wall]).unwrap();
    the_dimmers_own_flush: |it| it.dimmer().flush().unwrap();
    the_chains_own_flush: |it| it.chain().flush().unwrap();
    a_chips_own_flush: |it| {
        let mut bus = I2c::on(&it.bench);
        it.chips()[2].flush_on(&mut bus).unwrap();
    };
    a_flush_that_failed: |it| {
        it.wall.fill([255, 0, 90]);
        it.bench.sim.fail_call(1, Fault::after_bytes(9));
        it.wall.flush().unwrap_err();
    };
    a_flush_that_was_dropped: |it| {
        it.wall.fill([255, 0, 90]);
        assert!(poll_then_drop(it.wall.flush_async(), 40).is_none());
    };
    a_chip_that_was_away: |it| {
        it.bench.chips[0].power_off();
        it.chain().probe().unwrap_err();
        it.bench.chips[0].power_cycle();
    };
    a_refresh_after_a_change: |it| {
        it.wall.set_led(9, [255; 3]).unwrap();
        it.wall.refresh(&mut Refresh::new_const::<999>()).unwrap();
    };
    invalidate: |it| {
        it.bench.chips[1].preload(|register| u8::from(register >= 0x06));
        it.wall.invalidate();
    };
    invalidate_on_one_chip: |it| {
        it.bench.chips[1].power_cycle();
        it.chips()[1].invalidate();
    };
    reset: |it| {
        let (mut pin, mut delay) = (it.bench.pin(Line::Reset), it.bench.sim.delay());
        it.chain().reset(&mut pin, &mut delay).unwrap();
    };
    assume_flushed_after_a_clone_has_sent_the_picture: |it| {
        it.wall.set_colors([[255; 3]; 12]);
        it.wall.clone().flush().unwrap();
        it.wall.assume_flushed();
    };
    assume_flushed_under_another_budget: |it| {
        it.wall.set_budget(Microamps(9_000));
        it.wall.clone().flush().unwrap();
        it.wall.assume_flushed();
        it.set_budget(it.limit.budget);
    };
    assume_flushed_on_the_chain: |it| {
        it.chain().clone().flush().unwrap();
        it.chain().assume_flushed();
    };
}

/// With no limit around it, the dimmer is the one that has to notice.
#[test]
fn a_dimmer_by_itself() {
    type Change = fn(&mut Dimmer<Chain<I2c, Chips>>);
    let changes: [Change; 9] = [
        |it| it.set_brightness(9),
        |it| it.set_fine_brightness(40_000),
        |it| it.set_white_balance([176, 240, 255]),
        |it| it.set_gamma(Gamma::LINEAR),
        |it| it.set_steady(true),
        |it| it.set_duty_only(true),
        |it| it.undimmed_mut().flush().unwrap(),
        |it| it.undimmed_mut().set_color_order(ColorOrder::Gbr),
        |it| Limited::new(it, board(), Microamps(9_000)).flush().unwrap(),
    ];
    for (number, change) in changes.into_iter().enumerate() {
        let Case { bench, wall, .. } = Case::settled(DUSK, FAR_OFF);
        let mut dimmer = wall.release();
        dimmer.flush().unwrap();
        change(&mut dimmer);
        dimmer.flush().unwrap();

        let dimming = Some(Dimming {
            brightness: dimmer.fine_brightness(),
            white_balance: dimmer.white_balance(),
            gamma: dimmer.gamma(),
            duty_only: dimmer.is_duty_only(),
            steady: dimmer.is_steady(),
        });
        let twins = Bench::new(Protocol::I2c, (0..3).map(part::<Lv52511>));
        let (drivers, stage) = (
            dimmer.undimmed().chips().drivers(),
            Stage {
                dimming,
                limit: None,
            },
        );
        show_afresh(&drivers, stage, &Vec::from_iter(&twins.chips));
        assert_eq!(light(&bench), light(&twins), "change {number}");
    }
}
